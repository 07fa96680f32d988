"""Install the wheel into a new environment outside the checkout, then count and serve from it."""

import json
import subprocess
import sys
import venv
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from packaging.requirements import Requirement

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
    venv.create(folder / "env", symlinks=True)
    (packages,) = folder.glob("env/lib/*/site-packages")
    link_dependencies("escape-viz", packages)
    # With no index, pip fails if the wheel asks for anything that has not been linked.
    pip = [sys.executable, "-m", "pip", "--python", folder / "env/bin/python", "install"]
    subprocess.run([*pip, "--quiet", "--no-index", *folder.glob("*.whl")], check=True)
    return folder / "env/bin/escape-viz"


def link_dependencies(name: str, packages: Path, extras: Iterable[str] = ()) -> None:
    """Link what a package depends on, and nothing else, from this environment into another."""
    for needed in map(Requirement, metadata.requires(name) or []):
        if needed.marker and not any(needed.marker.evaluate({"extra": e}) for e in ("", *extras)):
            continue
        installed = metadata.distribution(needed.name)
        tops = {file.parts[0] for file in installed.files or []} - {"..", "__pycache__"}
        missing = [top for top in tops if not (packages / top).exists()]
        for top in missing:
            (packages / top).symlink_to(str(installed.locate_file(top)))
        if missing or needed.extras:
            link_dependencies(needed.name, packages, needed.extras)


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
