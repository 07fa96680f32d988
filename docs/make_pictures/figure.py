"""The tutorial's figure for a paper, made by the tutorial's own code."""

import doctest
import re
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from . import IMAGES

FIGURE = "tutorial-figure.png"


def tutorial_figure() -> bytes:
    page = IMAGES.parent / "tutorial.md"
    code = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))
    session = doctest.DocTestParser().get_doctest(code, {}, page.name, None, None)
    with TemporaryDirectory() as folder, chdir(folder):
        if doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session).failed:
            raise SystemExit("The tutorial's code does not give the output that it shows.")
        return Path("figure.png").read_bytes()
