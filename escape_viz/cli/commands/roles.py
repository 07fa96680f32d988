"""`escape-viz roles`"""

import argparse

from escape_core import EDGE_ROLES, ORCA_EDGE_ROLES, ORCA_VERTEX_ROLES, VERTEX_ROLES
from escape_core.catalogue.drawing import html_table
from escape_viz.cli.printing import print_table

SUMMARY = "name the role behind each column of `orbits`"
_TABLES = {
    "--vertices: Ortmann and Brandes' vertex orbits": VERTEX_ROLES,
    "--edges: Ortmann and Brandes' edge orbits": EDGE_ROLES,
    "--orca: ORCA's vertex orbits (orca15 and so on in other tables)": ORCA_VERTEX_ROLES,
    "--orca-edges: ORCA's edge orbits (orca12 and so on in other tables)": ORCA_EDGE_ROLES,
}
_HEADER = ("column", "pattern", "role")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--html", action="store_true", help="print a page that draws them too")


def run(args: argparse.Namespace) -> None:
    for title, roles in _TABLES.items():
        rows = [(f"o{role.number}", role.pattern, role.name) for role in roles]
        if args.html:
            drawings = (role.svg() for role in roles)
            drawn = [(drawing, *row) for drawing, row in zip(drawings, rows, strict=True)]
            print(html_table(("", *_HEADER), drawn, caption=title))
        else:
            print(title, end="\n\n")
            print_table(_HEADER, "<<<", rows)
            print()
