"""`python -m escape_viz` is `escape-viz`."""

import sys

from escape_viz.cli import main

sys.exit(main())
