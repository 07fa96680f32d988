"""Every chart of the dashboard, as a function from a result to a Bokeh figure."""

__all__: list[str] = []
