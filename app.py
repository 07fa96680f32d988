"""Run with `panel serve app.py [--args FILE...]`."""

import sys

from escape_viz.app.server import TITLE, page

page(sys.argv[1:]).servable(title=TITLE)
