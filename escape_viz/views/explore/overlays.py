"""Things that lie over a card without moving what is in it."""

from escape_viz.app.jobs import Job
from escape_viz.ui import components
from escape_viz.views.status import JobStatus


def status(job: Job, *, top: str) -> JobStatus:
    """A job's progress or error, centred across the card."""
    line = JobStatus(job)
    line.styles = {
        "position": "absolute",
        "top": top,
        "left": "50%",
        "translate": "-50%",
        "z-index": "2",
        "width": "max-content",
        "max-width": "96%",
        "--status-width": "0",  # Or the words push Cancel out of the side panel.
        "padding": "8px 10px",
        "border-radius": "8px",
        "background": "var(--surface)",
        "box-shadow": "0 2px 10px var(--shadow)",
    }
    return line


def cover() -> components.Text:
    """A message that hides the whole card, for as long as its text is not empty."""
    text = components.placeholder()
    styles = {"position": "absolute", "inset": "0", "z-index": "1", "background": "var(--surface)"}
    text.param.update(sizing_mode="stretch_both", styles=styles | {"border-radius": "10px"})
    return text
