"""Nothing is lost to a reload or a dropped connection, and what is lost is said."""

import re
import socket
import threading
import time
from contextlib import suppress
from math import comb
from urllib.parse import urlsplit

import pytest

from tests.browser.driving import PATIENCE_MS, Server, expect

# Sessions end within a second. A file called slow* is read until it is cancelled, twice;
# a graph called vast* cannot be counted. The log tells when sessions end and graphs are freed.
SETUP = """
import os, weakref
from escape_core import Progress
from escape_viz.app import connection, counting, origins, server, snapshots

server.LINGER_SECONDS = 2
snapshots.KEEP_BYTES = 1_000_000
read, census, close = origins.read_collection, counting.census, connection.Connection._close
seen = []

def log(text):
    os.write(2, f"{text}\\n".encode())

def reading(source, name, **options):
    if name.startswith("slow") and len(seen) < 2:
        seen.append(name)
        while not options["cancel"].wait(0.1):
            options["progress"](Progress("Parsing", 0.4))
        log(f"stopped {name}")
    collection = read(source, name=name, **options)
    weakref.finalize(collection.graphs[0], log, f"freed {name}")
    return collection

def counted(graph, *arguments, **options):
    return bytes(1 << 60) if graph.name.startswith("vast") else census(graph, *arguments, **options)

def closing(self):
    close(self)
    log("session ended")

origins.read_collection, counting.census, connection.Connection._close = reading, counted, closing
"""


class Relay:
    """The network between a browser and a server, on a port of its own."""

    def __init__(self, server):
        self.server, self.state, self._sockets = server, "up", []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}/"
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self.state = "down"
        while self._sockets:
            with suppress(OSError), self._sockets.pop() as end:
                end.shutdown(socket.SHUT_RDWR)

    def close(self):
        self.cut()
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while near := self._listener.accept()[0]:
                if self.state != "up":
                    near.close()
                    continue
                far = socket.create_connection(("127.0.0.1", urlsplit(self.server.url).port))
                self._sockets += [near, far]
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._pass_on, args=ends, daemon=True).start()

    def _pass_on(self, source, target):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                while self.state == "stalled":
                    time.sleep(0.05)
                target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)


@pytest.fixture(scope="module")
def watched(browser):
    with Server.escape_viz(setup=SETUP) as server:
        yield server


def clique(name, n, padding=0):
    text = "#\n" * padding + "".join(f"v{u} v{v}\n" for u in range(n) for v in range(u))
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def wait_for_log(visitor, server, line, since=0):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while f"{line}\n" not in server.log[since:]:
        assert time.monotonic() < deadline, server.log
        visitor.page.wait_for_timeout(50)


def expect_loaded(page, *names):
    expect(page.locator('[data-action^="choose:"] b')).to_have_text(list(names))


def work(visitor):
    visitor.upload(clique("a.txt", 6), clique("b.txt", 7), shows="a.txt")
    visitor.choose("b.txt")
    visitor.open_view("Explore")
    visitor.page.locator('[data-action="preset:cliques"]').click()
    search = visitor.page.get_by_placeholder("Search by label")
    search.fill("v4")
    expect(visitor.page.get_by_text("1 match")).to_be_visible()
    search.press("Enter")
    expect_work(visitor)


def expect_work(visitor):
    page = visitor.page
    expect(page.locator(".disconnected")).to_be_hidden()
    expect(page.locator(".graph-name")).to_have_text("b.txt")
    expect_loaded(page, "a.txt", "b.txt")
    expect(page.locator('[data-action="preset:cliques"]')).to_have_attribute("aria-pressed", "true")
    expect(page.locator(".detail h3")).to_have_text("v4")
    assert visitor.source("vertices")["value"] == [comb(6, 3)] * 7
    expect(page.locator(".notice")).to_have_count(0)


def test_a_tab_comes_back_from_a_stall_an_outage_and_a_restart(visit, watched):
    relay = Relay(watched)
    visitor = visit(on=watched).go(relay.url)
    page, banner = visitor.page, visitor.page.locator(".disconnected")
    work(visitor)

    page.evaluate("window.sameLoad = true")
    relay.state = "stalled"
    expect(banner).to_contain_text("The server is not answering")
    relay.state = "up"
    expect_work(visitor)
    assert page.evaluate("window.sameLoad")

    wait_for_log(visitor, watched, "session ended")  # That of the first visit, without the relay.
    since = len(watched.log)
    relay.cut()
    expect(banner).to_contain_text(re.compile("connection to the server is lost.*60 minutes"))
    wait_for_log(visitor, watched, "session ended", since)
    expect(banner).to_be_visible()
    relay.state = "up"
    expect_work(visitor)

    with Server.escape_viz(setup=SETUP + "snapshots.KEEP_SECONDS = 1") as relay.server:
        relay.cut()
        relay.state = "up"
        expect(page.locator(".notice")).to_contain_text("The server has restarted")
        visitor.upload(clique("c.txt", 6), shows="c.txt")
        relay.cut()
        wait_for_log(visitor, relay.server, "freed c.txt")
        relay.state = "up"
        expect(page.locator(".notice")).to_contain_text(re.compile("files are gone.*for 1 s"))
        expect_loaded(page, "Les Misérables")
        relay.close()


def test_under_panel_serve_a_reload_keeps_the_work_from_other_tabs_and_visitors(visit):
    arguments = ("-m", "panel", "serve", "app.py", "--port=0", "--address=localhost")
    with Server(*arguments) as server:
        visitor = visit(on=server)
        page = visitor.page
        work(visitor)
        page.reload()
        expect_work(visitor)

        stranger = page.context.new_page()
        stranger.goto(page.url)
        expect(stranger.locator(".notice")).to_contain_text("no link carries")
        expect_loaded(stranger, "Les Misérables")
        stranger.close()

        # Like Duplicate Tab, this copies the tab's storage.
        with page.expect_popup() as opened:
            page.evaluate("open(location.href)")
        twin = opened.value
        expect_loaded(twin, "a.txt", "b.txt")
        twin.locator('[data-action="preset:stars"]').click()
        twin.locator(".graph-name").click()
        expect(twin.get_by_text("for 60 minutes after a reload")).to_be_visible()
        twin.get_by_label("Remove a.txt").click()
        expect_loaded(twin, "b.txt")
        twin.reload()
        expect_loaded(twin, "b.txt")
        twin.close()
        page.reload()
        expect_work(visitor)

        visitor.go(server.url, example="karate")
        expect_loaded(page, "a.txt", "b.txt", "Karate club")
    expect(page.locator(".disconnected")).to_contain_text("connection to the server is lost")


def test_reading_shows_progress_and_can_be_cancelled_and_limits_are_explained(visit, watched):
    visitor = visit(on=watched, example="karate")
    page, status = visitor.page, visitor.page.locator(".status:visible")
    visitor.upload(clique("slow.txt", 7))
    expect(status).to_contain_text("Reading slow.txt")
    expect(status.locator("progress")).to_have_attribute("value", "0.4")
    status.get_by_text("Cancel").click()
    wait_for_log(visitor, watched, "stopped slow.txt")
    visitor.expect_figures("5-21", 2, 2)

    status.get_by_text("Start again").click()
    expect(status.locator("progress")).to_have_attribute("value", "0.4")
    page.reload()
    visitor.expect_figures("5-21", 21, 21)

    visitor.upload(clique("vast.txt", 8, padding=600_000), shows="vast.txt")
    expect(status).to_contain_text("ran out of memory; remove other graphs")
    expect(page.locator(".sheet p")).to_contain_text("vast.txt is too large to keep")
    page.reload()
    expect(page.locator(".notice")).to_contain_text("vast.txt is too large to keep")
    expect_loaded(page, "Karate club", "slow.txt")
