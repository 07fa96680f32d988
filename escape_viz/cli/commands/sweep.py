"""`escape-viz sweep`: the trends of a random model against one of its parameters."""

import argparse
from pathlib import Path

from escape_core import MODELS, TRENDS, sweep
from escape_core.writers.destinations import check_output
from escape_viz.cli.printing import print_csv, print_json
from escape_viz.cli.running import add_running_options, number_type, positive_int, running

SUMMARY = "follow a random model's trends along one parameter"
_number = number_type("a number", lambda text: int(text) if text.isdecimal() else float(text))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    models = "\n".join(
        f"  {key:16}"
        + "  ".join(
            f"{name} {p.low}-{p.high} ({p.default})" for name, p in model.parameters.items()
        )
        for key, model in MODELS.items()
    )
    trends = "\n".join(f"  {key:22}{trend.title}" for key, trend in TRENDS.items())
    parser.description = f"{SUMMARY.capitalize()}, and print them as CSV."
    parser.epilog = (
        f"models, with each parameter's range and default:\n{models}\n\ntrends:\n{trends}"
    )
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    add = parser.add_argument
    add("model", choices=MODELS, metavar="MODEL", help="see below")
    add("parameter", nargs="?", metavar="PARAMETER", help="default: the model's last")
    add("--values", type=_numbers, metavar="A,B,...", help="default: 11 across the range")
    add("--set", type=_setting, action="append", metavar="NAME=X", help="fix another parameter")
    add("--samples", type=positive_int, default=3, metavar="N", help="graphs a value (default: 3)")
    add("--seed", type=int, default=0, metavar="N", help="of the first sample (default: 0)")
    add("--json", action="store_true", help="print JSON, not CSV")
    add("--picture", type=Path, metavar="OUT", help="also draw a trend: .png, .svg or .pdf")
    add("--trend", choices=TRENDS, default="lack_of_wheels", metavar="NAME", help="the one to draw")
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    if args.picture:
        from escape_viz.export.pictures import PICTURE_FORMATS, save_picture
        from escape_viz.plots import sweep_plot

        check_output(args.picture, PICTURE_FORMATS)
    with running(args) as options:
        result = sweep(
            args.model,
            args.parameter,
            values=args.values,
            fixed=dict(args.set or ()),
            samples=args.samples,
            seed=args.seed,
            **options,
        )
    if args.json:
        print_json(result.to_dict())
    else:
        print_csv(result.to_frame())
    if args.picture:
        save_picture(sweep_plot(result, trend=args.trend), args.picture)


def _numbers(text: str) -> list[float]:
    return [_number(part) for part in text.split(",")]


def _setting(text: str) -> tuple[str, float]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=X")
    return name, _number(value)
