"""Install the wheel into a new environment outside the checkout, then count and serve from it."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from tests.browser.driving import (
    PATIENCE_MS,
    ROOT,
    Server,
    Visitor,
    expect,
    launch_chromium,
    sync_playwright,
)


def install(folder: Path) -> Path:
    wheel = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", folder, ROOT]
    subprocess.run(wheel, check=True)
    with ZipFile(*folder.glob("*.whl")) as built:
        assert any(name.endswith("/licenses/LICENSE") for name in built.namelist())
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
    serve = [command, "serve", "wheel.csv", "--port=0", "--no-browser"]
    with (
        Server(*serve, python=command.with_name("python"), cwd=folder) as server,
        sync_playwright() as playwright,
    ):
        expect.set_options(timeout=PATIENCE_MS)
        visitor = Visitor(launch_chromium(playwright))
        visitor.go(server.url).expect_figures("5-18", 1, 1)
        assert visitor.faults == []
        assert server.faults() == [], server.log


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        installed = install(Path(name))
        check_commands(installed, Path(name))
        check_serve(installed, Path(name))
    print("The wheel counts, reports and serves.")
