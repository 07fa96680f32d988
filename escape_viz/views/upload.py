"""The Open files button, which also makes the whole page a place to drop files."""

from base64 import b64decode
from typing import Any

from panel.custom import JSComponent

from escape_core.io import MAX_FILE_BYTES
from escape_core.support.ordering import natural_key
from escape_core.support.resources import ASSETS
from escape_viz.app.loading import open_files
from escape_viz.app.origins import Origin, Upload
from escape_viz.app.store import Store
from escape_viz.ui.components import style_sheet

MAX_UPLOAD_BYTES = min(MAX_FILE_BYTES, 1_000_000_000)
MAX_UPLOAD_FILES = 2_000


class Uploader(JSComponent):
    """Receives one batch of files at a time, in chunks.

    Panel's FileDropper sends chunks too, but it checks its limit only in the browser, keeps every
    file in memory, decodes text, and does not wait for the server.
    """

    _esm = ASSETS / "scripts" / "upload.js"

    def __init__(self, store: Store) -> None:
        super().__init__(margin=0, align="center", stylesheets=[style_sheet("header")])
        self._store = store
        self._batch: object = None
        self._uploads: list[Upload] = []

    def _handle_msg(self, data: Any) -> None:
        step, batch = data["step"], data["batch"]
        if step == "begin":
            self._begin(batch, data["files"])
        elif batch != self._batch:
            return
        elif step == "chunk":
            self._append(self._uploads[data["index"]], b64decode(data["data"]))
        elif step == "end":
            uploads = sorted(self._uploads, key=lambda upload: natural_key(upload.name))
            open_files(self._store, [Origin(upload) for upload in uploads], joins=True)
            self._drop()
        elif step == "unreadable":
            self._drop("The browser could not read that; if it is a folder, zip it first.")
        else:
            self._drop()
        if step in ("begin", "chunk"):
            self._send_msg({"batch": batch, "accepted": batch == self._batch})

    def _begin(self, batch: object, files: list[dict[str, Any]]) -> None:
        total = sum(file["size"] for file in files)
        if len(files) > MAX_UPLOAD_FILES:
            self._drop(f"Open at most {MAX_UPLOAD_FILES:,} files at once, or zip them first.")
        elif total > MAX_UPLOAD_BYTES:
            what = f"{files[0]['name']} is" if len(files) == 1 else "These files are"
            self._drop(f"{what} {total / 1e6:,.0f} MB, {_over_the_limit()}")
        else:
            self._batch, self._uploads = batch, [Upload(str(file["name"])) for file in files]
            self._store.param.update(problems=[], refused=None)

    def _append(self, upload: Upload, chunk: bytes) -> None:
        if sum(u.size for u in self._uploads) + len(chunk) > MAX_UPLOAD_BYTES:
            self._drop(f"{upload.name} is {_over_the_limit()}")
            return
        try:
            upload.append(chunk)
        except OSError as error:
            self._drop(f"The server could not keep {upload.name}: {error.strerror}.")

    def _drop(self, problem: str = "") -> None:
        self._batch, self._uploads = None, []
        if problem:
            self._store.param.update(problems=[problem], refused=None)


def _over_the_limit() -> str:
    return (
        f"over the {MAX_UPLOAD_BYTES / 1e6:,.0f} MB that can be uploaded at once; "
        "compress it, or name it after escape-viz serve."
    )
