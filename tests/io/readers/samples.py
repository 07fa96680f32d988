"""Small files that use as much of each format as they can, for exact tests and for fuzzing."""

import gzip
import io

import numpy as np
import scipy.io
import xlwt

from tests.io.support import zipped

DOT = r"""/* a comment
on two lines */ strict digraph "my {graph}" {
# 1 "from the preprocessor"
  rankdir = LR; graph [label="x -> y"]
  node [kind=1]; edge [weight=2]
  a [label="Zoë \"Z\"" + "!", pos="1,2!"];  // b -> z
  a:east:s -> b -> "c" [weight=0.5][colour=red];
  subgraph cluster { node [kind=2] d; e [label=<<b>E</b>>] }
  b -> { d e } ; c, d -> e [dir=none]
  lone
}
"""
LEDA = """#header section
LEDA.GRAPH
string
int
-1
#nodes section
4
|{Zoë Z}|
|{b}|
|{b}|
|{}|

#edges section
2
1 2 0 |{4}|
3 1 0 |{7}|
"""
TGF = "1 Zoë, the first\n2 b\n3\n4 lone\n#\n1 2 knows well\n3 2\n"
LGL = "# Zoë\nb 0.5\nc 2\n# b\nc\n# lone\n"
TVE = "t # 7\nv 0 C\nv 1 O\nv 2 N\ne 0 1 2\nt # 9\nv 0 C\nv 1 C\nv 2 H\ne 0 1 1\ne 2 1 1\nt # -1\n"
DL_MATRICES = """DL
N=3 NM=2
FORMAT = FULLMATRIX DIAGONAL ABSENT
ROW LABELS:
"Zoë Z", b
n
COLUMN LABELS:
"Zoë Z" b n
LEVEL LABELS:
likes helps
DATA:
2 0 2
0 0 0
1 1 0 0 0 0
"""
DL_LIST = "dl n 4, format = edgelist1\nlabels embedded:\ndata:\nZoë b 2\nc B\nc zoë 0\n"
CX = """[{"numberVerification": [{"longNumber": 281474976710655}]},
{"nodes": [{"@id": 5, "n": "Zoë"}]},
{"edges": [{"@id": 1, "s": 7, "t": 5, "i": "binds"}]},
{"nodes": [{"@id": 7, "n": "b"}, {"@id": 8}]},
{"nodeAttributes": [{"po": [5, 7], "n": "size", "v": "3", "d": "integer"},
 {"po": 8, "n": "size", "v": "1", "d": "integer"}]},
{"edgeAttributes": [{"po": 1, "n": "weight", "v": "0.5", "d": "double"},
 {"po": 1, "n": "directed", "v": "true", "d": "boolean"}]},
{"cartesianLayout": [{"node": 5, "x": 1, "y": 2}, {"node": 7, "x": 3, "y": 4},
 {"node": 8, "x": 5, "y": 6}]},
{"status": [{"error": "", "success": true}]}]
"""
CX2 = """[{"CXVersion": "2.0", "hasFragments": false},
{"attributeDeclarations": [{"nodes": {"name": {"a": "n"}, "size": {"d": "integer", "v": 3}},
 "edges": {"interaction": {"a": "i"}, "weight": {"a": "w"}, "directed": {"v": true}}}]},
{"nodes": [{"id": 5, "x": 1, "y": 2, "v": {"n": "Zoë"}}, {"id": 7, "x": 3, "y": 4, "v": {"n": "b"}},
 {"id": 8, "x": 5, "y": 6, "v": {"size": 1}}]},
{"edges": [{"id": 1, "s": 7, "t": 5, "v": {"i": "binds", "w": 0.5}}]},
{"status": [{"success": true}]}]
"""
GRAPH6 = "DQc\n:Fa@x^\n&DI?AO?\n"
"""The three examples of nauty's description of the formats."""

TEXTS = {
    "dot": DOT,
    "leda": LEDA,
    "tgf": TGF,
    "lgl": LGL,
    "tve": TVE,
    "dl matrices": DL_MATRICES,
    "dl list": DL_LIST,
    "cx": CX,
    "cx2": CX2,
    "graph6": GRAPH6,
}


def saved(save, *values, **options):
    stream = io.BytesIO()
    save(stream, *values, **options)
    return stream.getvalue()


def mat(compressed=False, **variables):
    return saved(scipy.io.savemat, variables, do_compression=compressed)


def npz(**arrays):
    return saved(np.savez_compressed, **arrays)


def parquet(frame, **options):
    return saved(frame.to_parquet, **options)


def xls(**sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                style = xlwt.easyxf(num_format_str="YYYY-MM-DD" if hasattr(value, "year") else None)
                sheet.write(r, c, value, style)
    return saved(book.save)


def ogb(files):
    packed = {f"set/raw/{k}.csv.gz": gzip.compress(v.encode(), mtime=0) for k, v in files.items()}
    return zipped({"set/RELEASE_v1.txt": "The first release", **packed})


OGB = {
    "edge": "0,1\n1,2\n1,0\n",
    "num-node-list": "4\n2\n",
    "num-edge-list": "2\n1\n",
    "graph-label": "1\n0\n",
    "node_year": "2001\n2002\n2003\n2004\n2005\n2006\n",
    "edge_weight": "5\n6\n7\n",
}
