"""Install the wheel into a new environment outside the checkout, then count and serve from it."""

import json
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]


def install(folder: Path) -> Path:
    wheel = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", folder, ROOT]
    subprocess.run(wheel, check=True)
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    pip = [folder / "env/bin/pip", "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, *folder.glob("*.whl")], check=True)
    return folder / "env/bin/escape-viz"


def check_commands(command: Path, folder: Path) -> None:
    (folder / "wheel.csv").write_text("from,to\na,b\nb,c\nc,d\nd,a\ne,a\ne,b\ne,c\ne,d\n")
    output = subprocess.check_output([command, "census", "wheel.csv", "--json"], cwd=folder)
    assert json.loads(output)["induced"]["5-18"] == 1, output
    subprocess.run([command, "report", "wheel.csv", "-o", "report.html"], cwd=folder, check=True)
    assert "wheel.csv" in (folder / "report.html").read_text("utf-8")


def check_serve(command: Path, folder: Path) -> None:
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    serve = [command, "serve", "wheel.csv", "--port", str(port), "--no-browser"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(serve, cwd=folder) as server:
        try:
            for _ in range(240):
                assert server.poll() is None, "the server stopped"
                try:
                    page = direct.open(f"http://127.0.0.1:{port}/", timeout=120).read().decode()
                except urllib.error.HTTPError:
                    raise
                except urllib.error.URLError:
                    time.sleep(0.5)
                else:
                    assert "Census" in page, "the page has no dashboard"
                    return
            raise TimeoutError("the server never answered")
        finally:
            server.terminate()


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        installed = install(Path(name))
        check_commands(installed, Path(name))
        check_serve(installed, Path(name))
    print("The wheel counts, reports and serves.")
