"""A job's progress, its Cancel button and its error."""

from html import escape

import panel as pn

from escape_viz.jobs import Job
from escape_viz.look import Clickable
from escape_viz.wording import duration


class JobStatus(pn.viewable.Viewer):
    """One line that takes no room while its job is idle.

    Progress fades in after a moment, so that quick work does not flicker. Only the bar and its
    words are redrawn as the work goes on: a button replaced under the pointer would lose its click.
    """

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job
        self._text = pn.pane.HTML(margin=0, disable_math=True, align="center")
        self._button = Clickable(self._act, align="center")
        self._line = pn.Row(self._text, self._button, styles={"gap": "10px"}, align="center")
        job.param.watch(self._show, ["running", "progress", "error", "cancelled"])
        self._show()

    def __panel__(self) -> pn.Row:
        return self._line

    def _show(self, *_: object) -> None:
        job, kind = self._job, "working"
        if job.running:
            left = job.progress.seconds_left
            words = job.progress.stage + (f", about {duration(left)} left" if left else "")
            value = f'value="{job.progress.fraction:.3f}"' if job.progress.fraction else ""
            text = f'<progress {value}></progress><span role="status">{escape(words)}</span>'
            action = "Cancel"
        elif job.error:
            kind, text, action = (
                "failed",
                f'<span role="alert">{escape(job.error)}</span>',
                "Dismiss",
            )
        elif job.cancelled:
            kind, text, action = "stopped", '<span role="status">Cancelled.</span>', "Start again"
        else:
            self._line.visible = False
            self._text.object = self._button.html = ""
            return
        self._text.object = f'<div class="status">{text}</div>'
        self._button.html = f'<button class="link" data-action="{action}">{action}</button>'
        self._line.param.update(css_classes=[kind], visible=True)

    def _act(self, action: str) -> None:
        job = self._job
        actions = {"Cancel": job.cancel, "Dismiss": job.reset, "Start again": job.retry}
        if action in actions:
            actions[action]()
