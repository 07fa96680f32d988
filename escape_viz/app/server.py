"""The dashboard as a page of its own, made afresh for each visitor."""

import errno
from collections.abc import Sequence
from ipaddress import IPv4Address
from pathlib import Path
from socket import gethostname
from typing import Any
from urllib.parse import urlsplit

import panel as pn
from panel.custom import JSComponent
from panel.io.server import Server, get_server

from escape_core import InputError
from escape_viz.app.address_bar import AddressBar, follow_link, names_a_file
from escape_viz.app.connection import Connection
from escape_viz.app.dashboard import Dashboard
from escape_viz.app.filtering import Filter
from escape_viz.app.memory import use_single_heap
from escape_viz.app.origins import Origin
from escape_viz.app.store import Store
from escape_viz.precompile import start_precompiling
from escape_viz.ui.internals import allowed_origins

TITLE = "escape-viz"
LINGER_SECONDS = 15
"""How long Bokeh keeps a session that no browser is attached to."""


class DeviceWidth(JSComponent):
    """Adds the viewport tag that Panel's page lacks, without which a phone would shrink it."""

    _esm = """
    export function render() {
      const tag = {name: "viewport", content: "width=device-width, initial-scale=1"}
      document.head.append(Object.assign(document.createElement("meta"), tag))
    }
    """


def page(
    files: Sequence[str | Path] = (),
    *,
    tables: tuple[Path, ...] = (),
    filter: Filter | None = None,
    threads: int | None = None,
    client: Any = None,
) -> pn.viewable.Viewable:
    """A visitor's page, opened on these files, on the link's example, or on the default one."""
    use_single_heap()
    start_precompiling(threads)
    store = Store(threads=threads, client=client)
    search = pn.state.location.search if pn.state.location else ""
    example = follow_link(store, search)
    origins = [Origin(Path(file), tables=tables, filter=filter) for file in files]
    connection = Connection(store, origins, example, link_had_file=names_a_file(search))
    root = Dashboard(store).__panel__()
    root.extend([AddressBar(store), connection, DeviceWidth(margin=0, height=0)])
    return root


def listen(
    files: Sequence[Path], *, address: str, port: int, origins: Sequence[str], **options: Any
) -> tuple[Server, str]:
    """A server that is bound but not yet running, and the address to open."""

    def visit() -> pn.viewable.Viewable:
        # Bokeh admits only the origins that it knows, and a machine may have many addresses. A
        # numeric one is safe to learn from the request: it cannot be a stranger's rebound name.
        host = str(pn.state.headers.get("Host", ""))
        if _is_numeric(host):
            allowed.add(host if urlsplit(f"//{host}").port else f"{host}:80")
        return page(files, **options)

    try:
        server = get_server(
            {"/": visit},
            address=address,
            port=port,
            websocket_origin=list(origins) or None,
            title=TITLE,
            unused_session_lifetime_milliseconds=1000 * LINGER_SECONDS,
            check_unused_sessions_milliseconds=200 * LINGER_SECONDS,
        )
    except OSError as error:
        advice = "; choose another with --port" if error.errno == errno.EADDRINUSE else ""
        raise InputError(f"Cannot listen on {address}:{port}: {error.strerror}{advice}.") from None
    shown = {"0.0.0.0": "127.0.0.1", "::": "localhost", "::1": "localhost"}.get(address, address)
    allowed = allowed_origins(server)
    allowed.update(f"{name}:{server.port}" for name in ("localhost", shown, gethostname().lower()))
    return server, f"http://{shown}:{server.port}/"


def _is_numeric(host: str) -> bool:
    try:
        IPv4Address(urlsplit(f"//{host}").hostname)
    except ValueError:
        return False
    return True
