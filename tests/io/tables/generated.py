"""Seeded tables with known ends: ordinary ones, and ones shaped like the field's own."""

from itertools import product
from typing import NamedTuple

import networkx as nx

SYLLABLES = ["".join(pair) for pair in product("bdfklmnprstv", "aeiou")]


class Table(NamedTuple):
    kind: str
    names: list | None
    rows: list
    ends: tuple

    def text(self, separator=","):
        rows = [self.names, *self.rows] if self.names else self.rows
        return "".join(separator.join(map(str, row)) + "\n" for row in rows)

    def edges(self):
        pairs = (
            frozenset(str(row[end]).removesuffix(".0") for end in self.ends) for row in self.rows
        )
        return {pair for pair in pairs if len(pair) == 2}


def word(v):
    return SYLLABLES[v * 7 % 60] + SYLLABLES[v // 60 % 60] + SYLLABLES[v // 3600 % 60]


def _random_pairs(n, random):
    return list(nx.gnm_random_graph(n, random.randint(n, 4 * n), random.randrange(999)).edges)


SHAPES = {
    "random": _random_pairs,
    "tree": lambda n, random: [(v, random.randrange(v)) for v in range(1, n)],
    "tree downwards": lambda n, random: [(random.randrange(v), v) for v in range(1, n)],
    "path": lambda n, _: [(v, v + 1) for v in range(n - 1)],
    "cycle": lambda n, _: [(v, (v + 1) % n) for v in range(n)],
    "star": lambda n, _: [(0, v) for v in range(1, n)],
    "star inwards": lambda n, _: [(v, 0) for v in range(1, n)],
    "matching": lambda n, _: [(v, v + 1) for v in range(0, n, 2)],
    "two sides": lambda n, random: [
        (random.randrange(n), n + random.randrange(n)) for _ in range(2 * n)
    ],
    "items first": lambda n, random: [
        (n + random.randrange(n), random.randrange(n)) for _ in range(2 * n)
    ],
    "groups": lambda n, random: [(v, n + random.randrange(1 + n // 5)) for v in range(n)],
    "with loops": lambda n, random: [*_random_pairs(n, random), (0, 0), (1, 1)],
}
LABELS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "scattered": lambda v: 1000 + v * 37,
    "coded": lambda v: f"G{v}",
    "words": word,
}
VALUES = {
    "weight": lambda i, random: random.randint(1, 9),
    "count": lambda i, random: int(random.paretovariate(1)),
    "score": lambda i, random: random.randint(1, 100),
    "one": lambda i, random: 1,
    "sign": lambda i, random: random.choice([-1, 1]),
    "length": lambda i, random: round(random.random() * 5, 3),
    "time": lambda i, random: 1_600_000_000 + 60 * i,
    "step": lambda i, random: i // 2,
    "date": lambda i, random: f"2021-03-{random.randint(10, 28)}",
    "kind": lambda i, random: random.choice(["work", "family", "school"]),
    "topic": lambda i, random: "about_" + word(random.randrange(9)),
}
NAMES = [None, None, None, ("source", "target"), ("node1", "node2"), ("who", "whom"), ("a", "b")]


def ordinary(random):
    """The ends come first, or after an index; values follow."""
    shape, labels = random.choice(list(SHAPES)), random.choice(list(LABELS))
    pairs = SHAPES[shape](random.choice([3, 4, 5, 6, 8, 12, 20, 40, 150]), random)
    order = random.choice(["as made", "sorted", "shuffled", "repeated"])
    if order == "repeated":
        pairs = random.choices(pairs, k=3 * len(pairs))
    elif order != "as made":
        pairs = sorted(pairs) if order == "sorted" else random.sample(pairs, len(pairs))
    values = random.sample(list(VALUES), random.choice([0, 1, 1, 1, 2, 3]))
    rows = [
        [*map(LABELS[labels], pair), *(VALUES[key](i, random) for key in values)]
        for i, pair in enumerate(pairs)
    ]
    names = (names := random.choice(NAMES)) and [*names, *values]
    kind = f"{shape}, {labels}, {order}, {values}"
    if random.random() < 0.15:
        first = random.randrange(2)
        rows = [[i, *row] for i, row in enumerate(rows, first)]
        names = names and [random.choice(["", "id"]), *names]
        return Table(f"{kind}, indexed", names, rows, (1, 2))
    return Table(kind, names, rows, (0, 1))


# A header, the ends, and a row from its place and its two vertices.
FIELD = {
    "contacts": (None, (1, 2), lambda i, u, v: [20 * (i // 2), u, v]),
    "ward": (None, (1, 2), lambda i, u, v: [140 + 20 * i, 1100 + 7 * u, 1100 + 7 * v]),
    "saved as floats": (None, (1, 2), lambda i, u, v: [20.0 * i, float(u), float(v)]),
    "capitals": (
        "1)TFID 2)TFNAME 3)GENEID 4)GENENAME 5)SIGN 6)TRUST",
        (0, 2),
        lambda i, u, v: [
            f"TF{u}",
            word(u).title(),
            f"GN{v}",
            word(v),
            "+x"[i % 2],
            "SW"[i % 3 > 0],
        ],
    ),
    "school": (None, (1, 2), lambda i, u, v: [20 * i, u, v, f"{u % 3}A", f"{v % 3}A"]),
    "dated": (None, (1, 2), lambda i, u, v: [f"2020-01-1{i % 9}", word(u), word(v), i % 5]),
    "weight first": (None, (1, 2), lambda i, u, v: [(i + 1) / 7, 10 * u, 10 * v]),
    "typed": (None, (0, 2), lambda i, u, v: [10 * u, word(i % 4), 10 * v]),
    "regulation": (
        "1)regulatorId 2)regulatorName 3)RegulatorGene 4)regulatedId 5)regulatedName 6)function",
        (0, 3),
        lambda i, u, v: [f"TF{u}", word(u).title(), word(u) + "R", f"GN{v}", word(v), "+-"[i % 2]],
    ),
    "bare regulation": (
        None,
        (0, 2),
        lambda i, u, v: [f"ECK1{u}", word(u).title(), f"ECK2{v}", word(v), "+-"[i % 2]],
    ),
    "BioGRID": (
        "#Interaction_ID Entrez_Gene_Interactor_A Entrez_Gene_Interactor_B Symbol_Interactor_A "
        "Symbol_Interactor_B System Organism_Interactor_A Organism_Interactor_B",
        (1, 2),
        lambda i, u, v: [103 + 3 * i, 6400 + u, 6400 + v, word(u), word(v), "Y2H", 9606, 9606],
    ),
    "species first": (
        "Taxid_interactor_A Taxid_interactor_B ID_interactor_A ID_interactor_B",
        (2, 3),
        lambda i, u, v: ["taxid:9606", "taxid:9606", f"uniprot:P{u}", f"uniprot:P{v}"],
    ),
    "chemicals": (
        "#Record_ID Gene_ID Symbol Action Chemical_ID Chemical_Name Pubmed",
        (2, 5),
        lambda i, u, v: [7 * i + 5, u, word(u).upper(), "binds", v, word(v) + "ol", 9000 + i // 9],
    ),
    "diseases": (
        "geneId geneSymbol DSI diseaseId diseaseName score",
        (1, 3),
        lambda i, u, v: [u, word(u).upper(), (u + 1) / 999, f"C{v:04}", word(v) + "itis", i % 7],
    ),
    "synapses": (
        "id pre_pt_supervoxel_id post_pt_supervoxel_id pre_pt_root_id post_pt_root_id",
        (3, 4),
        lambda i, u, v: [i * 11, 7**20 + 2 * i, 7**20 + 2 * i + 1, 8**19 + u, 8**19 + v],
    ),
    "cell types": (
        "pre_type post_type pre_id post_id synapses",
        (2, 3),
        lambda i, u, v: [f"T{u % 3}", f"T{v % 3}", 5000 + u, 5000 + v, i % 9],
    ),
    "nominations": (
        "school respondent wave nominee",
        (1, 3),
        lambda i, u, v: ["north", f"P{u}", 1 + i % 2, f"P{v}"],
    ),
    "named nominations": (
        "id name friend_id friend_name",
        (0, 2),
        lambda i, u, v: [100 + u, word(u), 100 + v, word(v)],
    ),
    "messages": (
        "message_id sent channel poster replied_to",
        (3, 4),
        lambda i, u, v: [f"m{i}", f"2020-01-1{i % 9}", f"room{i % 3}", word(u), word(v)],
    ),
    "purchases": (
        "order_id customer product price",
        (1, 2),
        lambda i, u, v: [5000 + 3 * i, word(u), f"item{v}", (i % 11) / 2],
    ),
}


def from_the_field(kind, n, random):
    """On n vertices, with three rows for each."""
    header, ends, row = FIELD[kind]
    pairs = [random.sample(range(n), 2) for _ in range(3 * n)]
    return Table(kind, header and header.split(), [row(i, *e) for i, e in enumerate(pairs)], ends)


class Sample(NamedTuple):
    """The text of a file, with its edges."""

    kind: str
    text: str
    edges: set


def sample_of(table, separator=","):
    return Sample(table.kind, table.text(separator), table.edges())


def two_mode(random):
    """Species against species, as the Web of Life and field notebooks have them."""
    n, k = random.choice([3, 4, 6, 10, 25, 90]), random.choice([3, 4, 5, 8, 20, 70])
    density, nested = random.choice([0.15, 0.3, 0.6, 0.85]), random.random() < 0.5
    kind, draw = random.choice(
        [
            ("bits", lambda: 1),
            ("counts", lambda: int(random.paretovariate(0.7))),
            ("large counts", lambda: random.randint(1, 300)),
            ("rates", lambda: round(random.random() * 9 + 0.01, 2)),
        ]
    )
    chance = lambda i, j: density * (2 - i / n - j / k if nested else 1)  # noqa: E731
    cells = [[draw() * (random.random() < chance(i, j)) or 0 for j in range(k)] for i in range(n)]
    rows = [f"{word(i).title()} {word(i + 99)}" for i in range(n)]
    columns = [f"{word(j + 200).title()} sp{j}" for j in range(k)]
    edges = {frozenset((rows[i], columns[j])) for i in range(n) for j in range(k) if cells[i][j]}
    extra = random.choice(["", "", "", "total row", "total column", "notes", "n/a", "blanks"])
    header = [random.choice(["", "", "plant", "Host species"]), *columns]
    body = [[f'"{label}"', *values] for label, values in zip(rows, cells, strict=True)]
    if extra == "total row":
        body.append(["Total", *map(sum, zip(*cells, strict=True))])
    elif extra in ("total column", "notes"):
        header.append("Notes" if extra == "notes" else "Total")
        remark = lambda row: random.choice(["ok", "unsure"]) if extra == "notes" else sum(row[1:])  # noqa: E731
        body = [[*row, remark(row)] for row in body]
    elif extra:
        body = [[cell or ("n/a" if extra == "n/a" else "") for cell in row] for row in body]
    text = Table("", [f'"{name}"' for name in header], body, ()).text(random.choice(",,;\t"))
    return Sample(f"{n} by {k} {kind}, {density}, {extra}, corner {header[0]!r}", text, edges)


def multilayer(random):
    """muxViz's `node layer node layer weight`, or Infomap's order."""
    n, layers = random.choice([7, 12, 40, 200]), random.choice([1, 2, 3, 8])
    kind = random.choice(["multiplex", "coupled", "own nodes"])
    step = n if kind == "own nodes" else 0
    links = [
        (u + 1 + step * s, s + 1, v + 1 + step * s, s + 1)
        for s in range(layers)
        for u, v in _random_pairs(n, random)
    ]
    if kind == "coupled":
        links += [(v, s, v, s + 1) for v in range(1, n + 1) for s in range(1, layers)]
    swap, weighted = random.random() < 0.3, random.random() < 0.7
    rows = [[s, u, t, v] if swap else [u, s, v, t] for u, s, v, t in links]
    rows = [[*row, random.randint(1, 9)] if weighted else row for row in rows]
    return sample_of(Table(f"{kind}, {n}, {layers}", None, rows, (1, 3) if swap else (0, 2)), " ")


def typed(random):
    """A number, a kind or a sign, and a number, without a header."""
    shape = random.choice(["random", "random", "tree", "tree downwards", "cycle", "with loops"])
    labels = random.choice(["from 0", "from 1", "scattered"])
    kinds = random.choice(
        [["binds", "blocks"], [*map(word, range(7))], ["is"], [1, -1], ["+", "-"]]
    )
    pairs = SHAPES[shape](random.choice([8, 12, 20, 40, 150]), random)
    rows = [[LABELS[labels](u), random.choice(kinds), LABELS[labels](v)] for u, v in pairs]
    return sample_of(Table(f"{shape}, {labels}, {kinds[:2]}", None, rows, (0, 2)), "\t")


def rated(random):
    """A number, a word and a number too, but here the last is a value of the edge."""
    users, items = random.choice([8, 30, 200]), random.choice([6, 20, 100])
    value, labels = random.choice(["weight", "count", "one", "time"]), random.choice(list(LABELS))
    pairs = {(random.randrange(users), random.randrange(items)) for _ in range(3 * users)}
    rows = [
        [LABELS[labels](u), "the_" + word(v), VALUES[value](i, random)]
        for i, (u, v) in enumerate(sorted(pairs))
    ]
    return sample_of(Table(f"{users}, {items}, {labels}, {value}", None, rows, (0, 1)))
