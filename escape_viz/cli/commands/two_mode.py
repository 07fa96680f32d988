"""`escape-viz two-mode`"""

import argparse

from escape_core import TWO_MODE_MOTIFS, TwoMode, two_mode
from escape_core.analysis.collection import distinct
from escape_viz.cli.inputs import add_input_arguments, load_collection, only_graph
from escape_viz.cli.printing import print_csv_each, print_json_each, print_notes, print_table
from escape_viz.cli.running import add_running_options, running

SUMMARY = "count the 44 motifs of a graph with two sides, such as plants and pollinators"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Counts are induced, and numbered as in bmotif (Simmons et al., 2019). Other commands take "
        "the motifs as the patterns M1 to M44."
    )
    add_input_arguments(parser, many=True, each=True)
    text = 'a vertex column with two values, or what the rows pass, such as "kind=plant"'
    parser.add_argument("--sides", metavar="COLUMN", help=f"{text} (default: from the file)")
    text = "vertices in the largest motif (default: 6)"
    parser.add_argument("--size", type=int, choices=range(2, 7), default=6, help=text)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON instead of a table")
    text = "print each vertex's counts in the 148 positions, as CSV"
    output.add_argument("--vertices", action="store_true", help=text)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    only = only_graph(args)
    graphs = [only] if only else load_collection(args).graphs
    choices = {"size": args.size, "vertices": args.vertices}
    with running(args) as options:
        results = [two_mode(graph, args.sides, **choices, **options) for graph in graphs]
    pairs = zip(graphs, results, strict=True)
    print_notes(note for graph, result in pairs for note in result.graph.notes[len(graph.notes) :])
    if args.vertices:
        names = None if only else distinct(graph.name for graph in graphs)
        print_csv_each([result.vertices() for result in results], names)
    elif not args.json:
        for place, result in enumerate(results):
            print(end="\n" if place else "")
            _print_counts(result)
    else:
        print_json_each(results, None if only else [result.name for result in results])


def _print_counts(result: TwoMode) -> None:
    sizes = result.to_dict()
    print(
        f"{result.name}: {sizes['rows']:,} rows, {sizes['columns']:,} columns, "
        f"{result.n_edges:,} edges\n"
    )
    lines = []
    for id_, count in result.induced.items():
        motif = TWO_MODE_MOTIFS[id_]
        rows = sum(label.startswith("r") for label in motif.labels)
        edges = " ".join(f"{motif.labels[u]}-{motif.labels[v]}" for u, v in motif.edges)
        lines.append((id_, rows, motif.size - rows, count, edges))
    print_table(("motif", "rows", "columns", "induced", "edges"), "<>>><", lines)
