"""Counts split by values, and the two-mode motifs. Each time includes planning."""

from benchmarks.measure import Measurement, Options, median_seconds
from escape_core import count, join_vertex_table, read_graph, two_mode


def run(options: Options) -> list[Measurement]:
    email = read_graph(options.graphs / "email-Eu-core.txt", directed=True)
    email = join_vertex_table(email, options.graphs / "email-Eu-core-department-labels.txt")
    (department,) = email.vertex_attributes
    plants = read_graph(options.graphs / "M_PL_001.csv")

    def triangles() -> object:
        return count(email, "triangle", by=department, threads=2).to_dict()

    def brokerage() -> object:
        found = count(email, "a->b->c, a!>c", by=department, alike=True, vertices=True, threads=2)
        return found.by and found.by.vertices()

    def cycles() -> object:
        return count(email, "a-b-c-d-e-f-a", by=f"{department}<10", threads=2).to_dict()

    jobs = (
        ("email-Eu-core's triangles by 42 departments", triangles, 0.2),
        ("... its brokerage for every vertex", brokerage, 0.5),
        ("... its 14 billion 6-cycles by two values", cycles, None),
        ("The 44 motifs of M_PL_001", lambda: two_mode(plants, threads=2), 0.1),
        ("... with 148 positions", lambda: two_mode(plants, vertices=True, threads=2), None),
    )
    return [
        Measurement(what, median_seconds(job, options.repeats), "s", at_most=target)
        for what, job, target in jobs
    ]
