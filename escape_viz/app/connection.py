"""A served page's tie to its browser tab: noticing a lost connection, and coming back from one.

A page comes back by reloading and restoring a `Snapshot`. Bokeh's own reconnection would not do:
its token expires in five minutes, and it cannot outlive the session.

The tab proves who it is by a secret key in its `sessionStorage`, which no link carries. Every load
gets a new key and a copy of the state, so a duplicated tab goes its own way.
"""

import asyncio
import secrets
from collections.abc import Sequence
from functools import partial
from typing import Any

import panel as pn
import param
from bokeh.models import CustomJS
from panel.custom import JSComponent

from escape_core.support.resources import ASSETS
from escape_viz.app import snapshots
from escape_viz.app.examples import Example
from escape_viz.app.jobs import batched_updates
from escape_viz.app.loading import open_files
from escape_viz.app.memory import release_soon
from escape_viz.app.origins import Origin
from escape_viz.app.snapshots import Snapshot, SnapshotCache
from escape_viz.app.store import Store
from escape_viz.text.numbers import duration

_HEARTBEAT_SECONDS = 1.5
_SERVER_ID = secrets.token_hex(8)
_present: dict[str, Store] = {}
_absent = SnapshotCache()


class Connection(JSComponent):
    """Opens the page on what its tab last had, or else on `files` and the link's `example`."""

    key = param.String(default="", doc="Empty until the tab's last key has been dealt with.")
    has_files = param.Boolean(default=False, doc="Whether a link could not rebuild these graphs.")
    kept_for = param.String()

    _esm = ASSETS / "scripts" / "connection.js"

    def __init__(
        self, store: Store, files: Sequence[Origin], example: Example | None, *, link_had_file: bool
    ) -> None:
        kept_for = duration(snapshots.KEEP_SECONDS)
        super().__init__(kept_for=kept_for, margin=0, height=0)
        self._store, self._files, self._example = store, files, example
        self._link_had_file = link_had_file
        if not link_had_file:  # That is probably a reload: wait, or another graph would flash by.
            self._open_first_graphs()
        store.param.watch(self._describe, ["entries", "current", "opening", "undecided"])
        self._describe()
        store.runner.on_disconnect = self._leave
        document: Any = pn.state.curdoc
        if document is not None and document.session_context is not None:
            document.config.update(reconnect_session=False, notify_connection_status=False)
            lost = CustomJS(code="dispatchEvent(new Event('escape-viz:disconnected'))")
            document.js_on_event("connection_lost", lost)
            document.on_session_destroyed(lambda context: self._close())

    def _open_first_graphs(self) -> None:
        example = self._example or (None if self._files else Example())
        open_files(self._store, self._files, example=example)

    def _send_heartbeat(self) -> None:
        # Not Bokeh's periodic callback: an ended session keeps those, and with them the graphs.
        if self.key in _present:
            self._store.runner.post(lambda: self._send_msg("heartbeat"))
            asyncio.get_running_loop().call_later(_HEARTBEAT_SECONDS, self._send_heartbeat)

    def _handle_msg(self, last: Any) -> None:
        """Restore the tab, given the `key` and `has_files` that it had before this load."""
        if self.key or not isinstance(last, dict):
            return
        with batched_updates():
            self._restore(str(last.get("key", "")), bool(last.get("has_files")))
            self.key = f"{_SERVER_ID}.{secrets.token_urlsafe(32)}"
        _present[self.key] = self._store
        self._send_heartbeat()

    def _restore(self, key: str, had_files: bool) -> None:
        store, problem = self._store, ""
        snapshot = Snapshot.of(_present[key]) if key in _present else _absent.get(key)
        if snapshot is not None:
            snapshot.restore(store, partial(self._follow_link, snapshot))
            if snapshot.too_large:
                problem = f"{_too_large(snapshot.too_large)}; open it again."
        elif had_files and not key.startswith(_SERVER_ID):
            problem = "The server has restarted, so this tab's files are gone; open them again."
        elif had_files:
            problem = f"This tab's files are gone; open them again. {_limits()}"
        elif self._link_had_file and not self._files and store.view != "Learn":
            problem = "This link was made on a file, which no link carries; open yours."
        if problem:
            store.problems = [*store.problems, problem]
        if self._link_had_file and not (
            store.entries or store.loading.running or store.restoring.running
        ):
            self._open_first_graphs()

    def _follow_link(self, restored: Snapshot) -> None:
        """Open the link's example too, if the visitor followed a link rather than reloaded."""
        linked, shown = self._example, self._store.current and self._store.current.example
        if linked and restored.entries and not restored.opening and not linked.is_same(shown):
            self._store.open_example(linked)

    def _describe(self, *_: object) -> None:
        store = self._store
        self.has_files = bool(store.unopened) or any(e.example is None for e in store.entries)
        names = snapshots.over_the_limit(store)
        store.retention = _limits() + (f" {_too_large(names)}." if names else "")

    def _leave(self) -> None:
        if _present.pop(self.key, None) is not None:
            _absent.add(self.key, Snapshot.of(self._store))
        self._store.close()

    def _close(self) -> None:
        self._leave()
        release_soon()


def _limits() -> str:
    time, size = duration(snapshots.KEEP_SECONDS), f"{snapshots.KEEP_BYTES / 1e6:,.0f} MB"
    return f"Graphs are kept for {time} after a reload or a lost connection, up to {size} in all."


def _too_large(names: Sequence[str]) -> str:
    more = f", with {len(names) - 1:,} more," if len(names) > 1 else ""
    return f"{names[0]}{more} is too large to keep through a reload"
