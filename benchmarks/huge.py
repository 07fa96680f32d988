"""A hundred million edges, beside another checkout. It takes minutes, so it runs only if named."""

from benchmarks.generators import clustered_power_law, write_edges
from benchmarks.measure import Measurement, Options
from benchmarks.one_count import count_in_new_process

_EDGES = 100_000_000


def run(options: Options) -> list[Measurement]:
    path = options.scratch / "power-law-100M.txt"
    if not path.exists():
        write_edges(path.with_suffix(".part"), clustered_power_law(_EDGES)).rename(path)
    ours = count_in_new_process(path)
    rows = [
        Measurement("size 5, from the file", ours.seconds, "s"),
        Measurement("peak memory", ours.gigabytes, "GB", at_most=4),
        Measurement("estimate over true time", ours.estimate, "×"),
    ]
    if options.baseline is None:
        return rows
    theirs = count_in_new_process(path, options.baseline)
    if theirs.induced != ours.induced:
        raise SystemExit("The baseline gives other counts, so no time is reported.")
    return [
        *rows,
        Measurement("the baseline", theirs.seconds, "s"),
        Measurement("the baseline's peak memory", theirs.gigabytes, "GB"),
        Measurement("speed-up over the baseline", theirs.seconds / ours.seconds, "×", at_least=1.6),
    ]
