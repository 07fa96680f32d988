"""`escape-viz motifs`"""

import argparse
from pathlib import Path
from typing import Any

from escape_core import PATTERNS, Significance, significance
from escape_core.analysis.scores import FEWEST_SAMPLES
from escape_core.plurals import counted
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
    add_input_arguments(parser)
    add_size_option(parser)
    number: dict[str, Any] = {"metavar": "N", "help": "default: %(default)s"}
    parser.add_argument("--samples", type=positive_int, default=100, **number)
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
    graph = load_graph(args)
    ensemble = {"samples": args.samples, "seed": args.seed, "swaps_per_edge": args.swaps_per_edge}
    ensemble["bipartite"] = args.bipartite
    with running(args) as options:
        result = significance(graph, args.size, **ensemble, **options)
    if args.json:
        print_json(result.to_dict())
    else:
        _print_scores(result)
    write_outputs(Results(graph.name, graph, significance=result), pictures)


def _print_scores(result: Significance) -> None:
    samples = len(result.samples)
    rule = f"p <= {result.level:.2g}" if samples >= FEWEST_SAMPLES else f"{FEWEST_SAMPLES} of them"
    print(f"{result.observed.name} against {counted(samples, 'rewiring')}; a verdict needs {rule}")
    print(*result.notes, "", sep="\n")
    rows = [
        (
            id_,
            PATTERNS[id_].name,
            score.observed,
            ratio(score.mean),
            "undefined" if score.z is None else f"{score.z:+,.1f}",
            f"{score.p:.2g}",
            score.verdict,
        )
        for id_, score in result.scores.items()
        if PATTERNS[id_].connected
    ]
    print_table(("id", "pattern", "induced", "rewired mean", "z", "p", "verdict"), "<<>>>><", rows)
