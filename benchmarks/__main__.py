"""Run the benchmarks and print their tables as Markdown. Exits with 1 if a target is missed."""

import argparse
import importlib
import platform
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import Measurement, Options

SUITES = (
    "peers", "orbits", "scale", "start", "reading", "picture", "analysis", "missing_edges",
    "teaching", "classroom", "directed", "backbone", "every_edge", "threshold", "any_pattern",
    "splits", "null_models", "six", "sketch",
)  # fmt: skip


def _full_path(text: str) -> Path:
    path = Path(text).resolve()
    if not path.exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return path


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--graphs", type=_full_path, default="../shared/graphs", metavar="FOLDER")
    parser.add_argument("--only", nargs="+", choices=(*SUITES, "huge"), default=SUITES)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--scratch", type=_full_path, help="keep generated graphs in this folder")
    parser.add_argument("--escape", type=_full_path, help="ESCAPE's count_five executable")
    parser.add_argument("--escape-four", type=_full_path, help="ESCAPE's count_four executable")
    parser.add_argument("--pgd", type=_full_path, help="PGD's executable")
    parser.add_argument("--orca", type=_full_path, help="ORCA's executable")
    parser.add_argument("--scope", type=_full_path, help="SCOPE's scope.out")
    parser.add_argument("--scope-preprocess", type=_full_path, help="SCOPE's preprocess.out")
    parser.add_argument("--scope-seconds", type=float, default=60, help="its limit for one count")
    parser.add_argument("--peer-runs", type=int, default=3)
    parser.add_argument(
        "--baseline", type=_full_path, metavar="FOLDER", help="a checkout to time beside this one"
    )
    args = parser.parse_args()
    if bool(args.scope) != bool(args.scope_preprocess):
        parser.error("SCOPE needs both --scope and --scope-preprocess")
    return args


def _table_row(row: Measurement) -> str:
    bounds = (("≤", row.at_most), ("≥", row.at_least))
    target = " ".join(f"{sign} {bound:g}" for sign, bound in bounds if bound is not None)
    value = f"{row.value:,.0f}" if row.value >= 100 else f"{row.value:.3g}"
    return f"| {row.what} | {value} {row.unit} | {target}{' **missed**' * row.missed} |"


def main() -> int:
    args, missed = _parse_arguments(), False
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    with TemporaryDirectory() as temporary:
        scratch = args.scratch or Path(temporary)
        peers = args.escape_four, args.escape, args.pgd, args.orca, args.peer_runs
        scope = args.scope, args.scope_preprocess, args.scope_seconds
        options = Options(args.graphs, scratch, args.repeats, *peers, args.baseline, *scope)
        for suite in args.only:
            rows = importlib.import_module(f"benchmarks.{suite}").run(options)
            print(f"\n## {suite}\n\n| | Measured | Target |\n|---|--:|--:|")
            print("\n".join(map(_table_row, rows)), flush=True)
            missed |= any(row.missed for row in rows)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
