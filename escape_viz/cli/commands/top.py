"""`escape-viz top`: the largest cliques or stars."""

import argparse
import sys

from escape_core import Clique, InputError, Star, largest_cliques, largest_stars, orbits
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.printing import print_json
from escape_viz.cli.running import add_running_options, positive_int, running

SUMMARY = "list the largest cliques or stars"
_RANKINGS = {"3-stars": "three_stars", "leaves": "leaves"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    kind = parser.add_mutually_exclusive_group(required=True)
    kind.add_argument("--cliques", action="store_true", help="each sought without the ones before")
    kind.add_argument("--stars", action="store_true", help="a centre, and leaves that do not touch")
    parser.add_argument("--by", choices=_RANKINGS, help="what ranks the stars (default: 3-stars)")
    parser.add_argument(
        "--disjoint", action="store_true", help="seek each star without the ones before"
    )
    parser.add_argument("-k", type=positive_int, default=10, metavar="N", help="default: 10")
    parser.add_argument(
        "--seconds", type=float, default=10.0, metavar="S", help="time for cliques (default: 10)"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, not a table")
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    if args.cliques and args.by:
        raise InputError("--by ranks stars; cliques are always ranked by size.")
    graph = load_graph(args)
    with running(args) as options:
        counts = orbits(graph, **options)
        cliques = (
            largest_cliques(counts, args.k, seconds=args.seconds, progress=options["progress"])
            if args.cliques
            else []
        )
        by = _RANKINGS[args.by or "3-stars"]
        stars = largest_stars(counts, args.k, by=by, disjoint=args.disjoint) if args.stars else []
    if args.json:
        print_json([*map(_clique_record, cliques), *map(_star_record, stars)])
    elif cliques:
        _print_cliques(cliques)
    elif stars:
        _print_stars(stars)
    else:
        print(f"{graph.name} has no {'edge' if args.cliques else 'star'}.", file=sys.stderr)
    if not all(clique.proven for clique in cliques):
        print("Time ran out before every clique was proven: raise --seconds.", file=sys.stderr)


def _clique_record(clique: Clique) -> dict[str, object]:
    return {"vertices": clique.labels, "proven": clique.proven}


def _star_record(star: Star) -> dict[str, object]:
    return {"vertices": star.labels, "center": star.centre, "three_stars": star.three_stars}


def _print_cliques(cliques: list[Clique]) -> None:
    print("rank  size  proven  vertices")
    for rank, clique in enumerate(cliques, 1):
        members = ", ".join(map(str, clique.labels))
        print(f"{rank:4}  {len(clique):4}  {'yes' if clique.proven else 'no':6}  {members}")


def _print_stars(stars: list[Star]) -> None:
    width = max(len("3-stars"), len(f"{stars[0].three_stars:,}"))
    print(f"rank  {'3-stars':>{width}}   leaves  centre: first leaves")
    for rank, star in enumerate(stars, 1):
        leaves = ", ".join(map(str, star.leaves[:5])) + (", ..." if len(star.leaves) > 5 else "")
        print(
            f"{rank:4}  {star.three_stars:{width},}  {len(star.leaves):7,}  {star.centre}: {leaves}"
        )
