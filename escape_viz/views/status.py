"""A job's progress, its Cancel button and its error."""

from typing import Any

import param
from panel.custom import JSComponent

from escape_core.support.resources import ASSETS
from escape_viz.app.jobs import Job
from escape_viz.text.numbers import duration


class JobStatus(JSComponent):
    """One line that takes no room while its job is idle, or has only just begun."""

    report: Any = param.Dict(default={})

    _esm = ASSETS / "scripts" / "status.js"

    def __init__(self, job: Job) -> None:
        super().__init__(report=_report(job), margin=0, align="center")
        self._job = job
        job.param.watch(self._show, ["running", "progress", "error", "cancelled"])

    def _show(self, *_: object) -> None:
        self.report = _report(self._job)

    def _handle_msg(self, data: Any) -> None:
        job = self._job
        actions = {"Cancel": job.cancel, "Dismiss": job.reset, "Start again": job.retry}
        if data == self.report.get("action"):
            actions[data]()


def _report(job: Job) -> dict[str, Any]:
    if job.running:
        left, fraction = job.progress.seconds_left, round(job.progress.fraction, 3)
        text = job.progress.stage + (f", about {duration(left)} left" if left else "")
        return {"kind": "working", "text": text, "fraction": fraction, "action": "Cancel"}
    if job.error:
        return {"kind": "failed", "text": job.error, "action": "Dismiss"}
    if job.cancelled:
        return {"kind": "stopped", "text": "Cancelled.", "action": "Start again"}
    return {"kind": "idle"}
