"""`escape-viz motifs`"""

import argparse
from pathlib import Path
from typing import Any

from escape_core import Significance, significance
from escape_core.analysis.scores import FALSE_DISCOVERY_RATE, FEWEST_SAMPLES, level_for
from escape_core.analysis.statistics import DIRECTED_SAMPLES, SAMPLES
from escape_core.catalogue.lookup import as_pattern
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.outputs import add_picture_option, check_outputs, write_outputs
from escape_viz.cli.printing import print_json, print_table
from escape_viz.cli.running import (
    add_running_options,
    add_size_option,
    positive_int,
    running,
)
from escape_viz.export.registry import ANALYSES
from escape_viz.export.results import Results
from escape_viz.text.numbers import ratio

SUMMARY = "test each count against rewirings that keep every degree"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "With --directed, triads and quads are tested too, and come first."
    add_input_arguments(parser)
    add_size_option(parser)
    number: dict[str, Any] = {"metavar": "N", "help": "default: %(default)s"}
    text = f"default: {SAMPLES}, and {DIRECTED_SAMPLES} for directed patterns"
    parser.add_argument("--samples", type=positive_int, default=SAMPLES, metavar="N", help=text)
    parser.add_argument("--seed", type=int, default=0, **number)
    parser.add_argument("--swaps-per-edge", type=positive_int, default=10, **number)
    parser.add_argument(
        "--bipartite",
        action=argparse.BooleanOptionalAction,
        help="whether rewiring keeps two sides apart (default: if the graph has them)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, of every pattern")
    add_picture_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    pictures = [(ANALYSES["motifs"], Path(path)) for path in args.picture]
    check_outputs(pictures, [args.file])
    graph = load_graph(args, assume_directed=bool(args.directed))
    ensemble = {"samples": args.samples, "seed": args.seed, "swaps_per_edge": args.swaps_per_edge}
    ensemble |= {"bipartite": args.bipartite, "directed": bool(args.directed)}
    with running(args) as options:
        result = significance(graph, args.size, **ensemble, **options)
    if args.json:
        print_json(result.to_dict())
    else:
        _print_scores(result)
        if graph.arcs is not None and not args.directed:
            print("\nAdd --directed to test the directed patterns.")
    write_outputs(Results(graph.name, graph, significance=result), pictures)


def _print_scores(result: Significance) -> None:
    for place, table in enumerate(result.tables()):
        rule = f"p <= {level_for(table.samples):.2g}"
        rule += f" and q <= {FALSE_DISCOVERY_RATE}" if table.directed else ""
        rule = rule if table.samples >= FEWEST_SAMPLES else f"{FEWEST_SAMPLES} of them"
        print(end="\n" if place else "")
        print(f"{table.title}; a verdict needs {rule}", *table.cautions, "", sep="\n")
        rows: list[tuple[object, ...]] = [
            (
                id_,
                as_pattern(id_).name,
                score.observed,
                ratio(score.mean),
                "undefined" if score.z is None else f"{score.z:+,.1f}",
                f"{score.p:.2g}",
                "undefined" if score.q is None else f"{score.q:.2g}",
                score.verdict,
            )
            for id_, score in table.scores.items()
        ]
        header = ["id", "pattern", "induced", "rewired mean", "z", "p", "q", "verdict"]
        if table.directed:  # many quads share the name of their shape
            rows = [(*row, as_pattern(str(row[0])).arrows) for row in rows]
            header.append("arcs")
        print_table(header, "<<>>>>><<"[: len(header)], rows)
