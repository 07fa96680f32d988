"""Edge lists as programs and people write them, and the guesses that they need."""

# ruff: noqa: E501 (the tables have one case a line)

import numpy as np
import pytest

from escape_core import InputError, read_graph
from tests.io.support import arcs_of, edges, edges_of, read, refusal

PATH = "1-2|2-3|3-4"
NAMES = "Ann-Bob|Bob-Cy|Cy-Di"

READABLE = {
    # separators
    "mixed blanks": (" 1  2\n2\t3 \n\n3 \t 4\n", PATH),
    "comma and space": ("1, 2\n2 ,3\n3,4\n", PATH),
    "trailing separator": ("1;2;\n2;3;\n3;4;\n", PATH),
    "pipes": ("Ann|Bob\nBob|Cy\nCy|Di\n", NAMES),
    "Excel's sep line": ("sep=:\nAnn:Bob\nBob:Cy\nCy:Di\n", NAMES),
    "decimal commas": ("1 2 0,5\n2 3 1,5\n3 4 2,5\n", PATH),
    "decimal commas, semicolons": ("1;2;0,5\n2;3;1,5\n3;4;2,5\n", PATH),
    "space then tab": ("1 2\t0.5\n2 3\t1.5\n3 4\t2\n", PATH),
    "commas in labels": ("Lee, A;Ray, B\nRay, B;Fox, C\n", "Lee, A-Ray, B|Ray, B-Fox, C"),
    "semicolons in a value": ("Ann,Bob,x;y\nBob,Cy,y;z\nCy,Di,x;z\n", NAMES),
    "spaces in labels": ("New York,Los Angeles\nLos Angeles,El Paso\n", "New York-Los Angeles|Los Angeles-El Paso"),
    "numbers in labels": ("Route 66\tRoute 1\nRoute 1\tRoute 9\n", "Route 66-Route 1|Route 1-Route 9"),
    "arrows": ("Ann -> Bob\nBob -> Cy\nCy -> Di\n", NAMES),
    "dashes": ("1 -- 2\n2 -- 3\n3 -- 4\n", PATH),
    "Python's tuples": ("(1, 2)\n(2, 3)\n(3, 4)\n", PATH),
    "Python's text tuples": ("('Ann', 'Bob'),\n('Bob', 'Cy'),\n('Cy', 'Di'),\n", NAMES),
    "grid labels": ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1)|(0, 1)-(1, 1)"),
    "dictionaries": ("1 2 {}\n2 3 {'a': 1, 'b': 'x y'}\n3 4 {'a': np.float64(2.0)}\n", PATH),
    "dictionaries after commas": ("1,2,{'a': 1, 'b': 2}\n2,3,{'a': 1, 'b': 2}\n3,4,{}\n", PATH),
    # quotes
    "quoted separator": ('"a,b",c\nc,"d ""e"""\n', 'a,b-c|c-d "e"'),
    "quoted spaces": ('"New York" Boston\nBoston "El Paso"\n', "New York-Boston|Boston-El Paso"),
    "quoted newline": ('source,target,note\nAnn,Bob,"x\n\n#y,z"\nBob,Cy,\nCy,Di,\n', NAMES),
    "space after a quote": ('"Ann" , "Bob"\n"Bob" , "Cy"\n"Cy" , "Di"\n', NAMES),
    "quote inside a label": ('5" disk,a\na,"Al" Y\n', '5" disk-a|a-"Al" Y'),
    "R's escaped quote": ('"from" "to"\n"a \\"b\\"" "c"\n', 'a "b"-c'),
    "apostrophes": ("O'Neil,D'Arcy\n't Hooft,O'Neil\n", "O'Neil-D'Arcy|'t Hooft-O'Neil"),
    # comments
    "comments anywhere": ("% a\n1 2\n# b\n#9 9\n2 3 # c\n// d\n3 4\n", PATH),
    "remark after commas": ("1,2 # one\n2,3\n3,4\n", PATH),
    "sharps": ("C# F#\nF# Java\n", "C#-F#|F#-Java"),
    "hashtags": ("#ai #ml\n#ml data\ndata #ai\n", "#ai-#ml|#ml-data|data-#ai"),
    "only hashtags": ("#ai,#ml\n#ml,#py\n", "#ai-#ml|#ml-#py"),
    "hashtags below a header": ("source,target\n#ai,Ann\nBob,Ann\n", "#ai-Ann|Bob-Ann"),
    "header in a comment": ("#score\tnode1\tnode2\n0.5\t1\t2\n0.5\t2\t3\n0.5\t3\t4\n", PATH),
    # headers and titles
    "STRING": ("protein1 protein2 combined_score\n9.A 9.B 150\n9.B 9.A 150\n", "9.A-9.B"),
    "any words above numbers": ("foo,bar\n1,2\n2,3\n3,4\n", PATH),
    "more words than columns": ("Node A Node B\n1 2\n2 3\n3 4\n", PATH),
    "a word above weights": ("wer,wen,oft\nAnn,Bob,1\nBob,Cy,2\nCy,Di,3\n", NAMES),
    "numbered words": ("Person 1,Person 2\nAnn,Bob\nBob,Cy\nCy,Di\n", NAMES),
    "kinds of vertex": ("Actor,Movie\nAnn,Bob\nBob,Cy\nCy,Di\n", NAMES),
    "R's default names": ('"V1","V2"\n"Ann","Bob"\n"Bob","Cy"\n"Cy","Di"\n', NAMES),
    "pandas' default names": ("0,1\nAnn,Bob\nBob,Cy\nCy,Di\n", NAMES),
    "labels like a header": ("node1 node2\nnode3 node4\n", "node1-node2|node3-node4"),
    "letters": ("a,b\nc,d\nd,e\n", "a-b|c-d|d-e"),
    "one edge": ("a b\n", "a-b"),
    "genes": ("BRCA1,BRCA2\nTP53,MDM2\n", "BRCA1-BRCA2|TP53-MDM2"),
    "words that recur": ("from to\nto be\nbe from\n", "from-to|to-be|be-from"),
    "a word among numbers": ("hub 1\n1 2\n", "hub-1|1-2"),
    "a missing first weight": ("Ann,Bob,NA\nCy,Di,1\nDi,Ed,2\n", "Ann-Bob|Cy-Di|Di-Ed"),
    "titles": ("Survey\nExported:,2024\n\nFrom,To\nAnn,Bob\nBob,Cy\nCy,Di\n", NAMES),
    "title above numbers": ("My first network\n1 2\n2 3\n3 4\n", PATH),
    "joined files": ("source,target\nAnn,Bob\n\ufeffsource,target\nBob,Cy\nCy,Di\n", NAMES),
    "code fence": ("```csv\n1,2\n2,3\n3,4\n```\n", PATH),
    "title with a year": ("Friendships 2024\n1 2\n2 3\n3 4\n", PATH),
    "words around the ends": ("POST,SOURCE_SUB,TARGET_SUB\nx,Ann,Bob\n", "Ann-Bob"),
    # columns
    "indented with tabs": ("\t1\t2\n\t2\t3\n\t3\t4\n", PATH),
    "colons in labels": ("Re: a,Bob\nRe: b,Bob\n", "Re: a-Bob|Re: b-Bob"),
    "pandas' index": (",a,b\n0,1,2\n1,2,3\n2,3,4\n", PATH),
    "pandas' index and names": (",0,1\n0,1,2\n1,2,3\n2,3,4\n", PATH),
    "pandas' index twice": (",Unnamed: 0,p,q\n0,0,1,2\n1,1,2,3\n2,2,3,4\n", PATH),
    "index, no header": ("0,Ann,Bob\n1,Bob,Cy\n2,Cy,Di\n", NAMES),
    "numbers' index, no header": ("0,1,2\n1,1,3\n2,2,3\n3,2,4\n4,3,4\n", "1-2|1-3|2-3|2-4|3-4"),
    "a weighted path": ("1 2 3\n2 3 5\n3 4 2\n4 5 3\n5 6 4\n", PATH + "|4-5|5-6"),
    "write.csv": ('"","p","q"\n"1",1,2\n"2",2,3\n"3",3,4\n', PATH),
    "write.table": ('"p" "q"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n', PATH),
    "write.table, filtered": ('"from" "to"\n"2" "Ann" "Bob"\n"5" "Bob" "Cy"\n"9" "Cy" "Di"\n', NAMES),
    "an id column": ("id,p,q\n7,1,2\n8,2,3\n9,3,4\n", PATH),
    "an id that is a vertex": ("id,boss,years\n1,2,10\n2,3,20\n3,4,30\n", PATH),
    "ends come last": ("when,w,src,dst\n9,1,1,2\n9,1,2,3\n9,1,3,4\n", PATH),
    "dates called from and to": ("person1,person2,from,to\n1,2,7,8\n2,3,7,8\n3,4,7,8\n", PATH),
    "triples": ("Ann\tknows\tBob\nBob\tlikes\tCy\nCy\tknows\tDi\n", NAMES),
    "a margin": (",,From,To\n,,Ann,Bob\n,,Bob,Cy\n,,Cy,Di\n", NAMES),
    "optional weights": ("1 2\n1 3 0.5\n2 3\n", "1-2|1-3|2-3"),
    "three weighted edges": ("1 2 1\n2 3 1\n3 4 1\n", PATH),
    "a weighted triangle": ("0 1 1\n1 2 1\n2 0 1\n", "0-1|1-2|2-0"),
    # numbers
    "NumPy's floats": ("1.000000000000000000e+00 2.000000000000000000e+00\n2.0e+00 3.0e+00\n3.0e+00 4.0e+00\n", PATH),
    "one column of floats": ("a,b\n1,2.0\n2,3.0\n3,4.0\n", PATH),
    "R's round numbers": ("1e+05 2\n3 100000\n", "100000-2|3-100000"),
    "thousands": ("1,000 2,000\n2,000 30\n", "1,000-2,000|2,000-30"),
    "versions": ("1.1 1.10\n1.10 2.0\n", "1.1-1.10|1.10-2.0"),
    "padded": ("7 007\n007 07\n", "7-007|007-07"),
    "past 64 bits": (f"{2**70} {2**70 + 1}\n1 {2**70}\n", f"{2**70}-{2**70 + 1}|1-{2**70}"),
    "a lone first edge": ("5 6\n1 2\n2 3\n3 4\n1 3\n", PATH + "|5-6|1-3"),
    "markup": ("<b>x</b>,=1+1\n=1+1,<script>\n", "<b>x</b>-=1+1|=1+1-<script>"),
}  # fmt: skip


@pytest.mark.parametrize(("text", "wanted"), READABLE.values(), ids=READABLE)
def test_readable(text, wanted):
    graph = read(text)
    assert edges_of(graph) == edges(wanted)
    assert sorted(graph.labels) == sorted(set().union(*edges(wanted)))


def test_pipes_inside_labels():
    graph = read("sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n")
    assert graph.labels.tolist() == ["sp|P1|A", "sp|P2|B", "sp|P3|C"]


LONG = "".join(f"{v} {v + 1}\n" for v in range(1, 100))
BROKEN = {
    "one vertex first": ("5\n1 2\n7 8\n", "line 1: only one vertex"),
    "one name first": ("Zed\nAnn,Bob\nBob,Cy\n", "line 1: only one vertex"),
    "one vertex late": (LONG + "7\n", "line 100: only one vertex"),
    "empty cell": ("source,target,w\na,b,1\n,c,2\n", "line 3: only one vertex, “c”"),
    "total": ("w,source,target\n1,a,b\n1,,\n", "line 3: the row names no vertices"),
    "one column": ("a\nb\nc\n", "line 1: only one vertex"),
    "unquoted space": ("Ann Bob\nBob New York\nAnn Cy\n", "line 2: there are 3 fields"),
    "unquoted space late": (LONG + "7 New York\n", "line 100: there are 3 fields"),
    "unquoted comma": ("from,to\na,b\nLee, A,b\n", "line 3: there are 3 fields"),
    "full names": ("Ann Lee Bob Ray\nBob Ray Cy Fox\n", "choose the two columns"),
    "spaces and dictionaries": ("New York Rome {}\nRome Oslo {}\n", "line 1: labels hold"),
    "open quote": ('a,b\n"b,c\nc,d\n', "line 2: a quotation mark"),
    "two stray quotes": ('a,b\n"b,c\n"c,d\n', "line 2: a quotation mark"),
    "sheet error": ("from,to\n1,2\n#N/A,3\n", "line 3: there is a spreadsheet's error"),
    "rounded id": ("from,to\n1,2\n1.23457E+15,3\n", "line 3: a spreadsheet has rounded"),
    "server's answer": ("404: Not Found", "a web server's error"),
    "only comments": ("# a\n# b\n", "no edges"),
    "n m, cut short": ("9 20\n0 1\n0 2\n1 2\n2 3\n3 4\n", "line 1: .* may be cut short"),
    "n n m, cut short": ("9 9 20\n1 2\n1 3\n", "line 1: .* cut short"),
}


@pytest.mark.parametrize(("text", "cause"), BROKEN.values(), ids=BROKEN)
def test_broken(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "labels", "n_edges"),
    [
        ("5 2\n0 1\n1 2\n", "01234", 2),
        ("4 3\n1 2\n1 3\n1 4\n", "1234", 3),
        ("5 2\n0 1 0.5\n1 2 0.5\n", "01234", 2),
        ("5 0\n", "01234", 0),
        ("5\n0 1\n1 2\n", "01234", 2),
        ("5\n2\n0 1\n1 2\n", "01234", 2),
        ("4 4 2\n1 2\n2 4\n", "1234", 2),
        ("3 2\na b\nb c\n", "abc", 2),
        ("2 2\n0 1\n1 5\n", "0125", 2),
        ("# Nodes: 5 Edges: 2\n0 1\n1 2\n", "01234", 2),
        ("% sym unweighted\n% 2 4 4\n1 2\n2 3\n", "1234", 2),
    ],
)
def test_declared_size(text, labels, n_edges):
    graph = read(text)
    assert ("".join(graph.labels), graph.n_edges) == (labels, n_edges)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("5 2\n0 1\n1 2\n", "line 1 was taken as the graph's size, 5 vertices"),
        ("# Nodes: 9 Edges: 20\n0 1\n", "declares 20 edges but it lists 1, so it may be cut short"),
        ("# a\nfrom,to\n# b\n1,2\n# c\n", "skipped 3 comment lines"),
        ("Ann,Bob\nCy,Di\nDi,Ed\n", "was taken as an edge (say that there is a header"),
        ("wer,wen\n" + "".join(f"hub,{c}\n" for c in "abcdefghi"), "was taken as a header (say"),
        (LONG + "7 8 9\n", "line 100 has 3 fields, not 2"),
        (LONG + "7 x\n", "“x” is a vertex, though nearly all others are numbers"),
        (LONG + "7 NA\n", "skipped 1 row with “NA” for a vertex"),
        ("Ann Bob\nBob ann\n", "“Ann” and “ann” look alike"),
        ("userId,movieId\n1,1\n1,2\n", "set the format to bipartite"),
    ],
)
def test_guess_is_reported(text, note):
    assert note in read(text).summary


def test_zero_weights_are_edges_unless_every_pair_is_listed():
    assert "kept 1 edge of weight 0" in read("a b 0\nb c 1\n").summary
    cells = "".join(f"{u},{v},{int(abs(u - v) == 1)}\n" for u in range(1, 5) for v in range(1, 5))
    assert edges_of(read("Var1,Var2,value\n" + cells)) == edges(PATH)


def test_summary():
    graph = read("FROM;To\na;b\nb;a\nc;c\n")
    assert graph.summary == (
        "read as semicolon-separated, columns FROM and To; dropped 1 self-loop and 1 repeated edge"
    )


def test_konect_bipartite_has_two_sets_of_ids():
    graph = read("% bip unweighted\n% 3 2 3\n1 1\n1 2\n2 1\n")
    assert graph.edges.tolist() == [[0, 2], [0, 3], [1, 2]]
    assert graph.vertex_attributes["side"].tolist() == ["row"] * 2 + ["column"] * 3
    assert read("% bip unweighted\n1 1\n1 2\n2 1\n").n_vertices == 4


@pytest.mark.parametrize(
    ("text", "options", "wanted"),
    [
        ("5 2\n0 1\n1 2\n", {"header": False}, "5-2|0-1|1-2"),
        ("from,to\na,b\n", {"header": False}, "from-to|a-b"),
        ("a,b\nb,c\n", {"header": True}, "b-c"),
        ("0,1\n1,2\n2,3\n3,4\n", {"header": True}, PATH),
        ("Title\nwer,wen\na,b\n", {"header": True}, "a-b"),
        ("3 9\n0 1\n1 2\n", {"header": True}, "0-1|1-2"),
        ("a,b c\n", {"separator": "space"}, "a,b-c"),
        ("a~b\nb~c\n", {"separator": "~"}, "a-b|b-c"),
        ("p,q,r\n1,x,2\n", {"columns": ("R", "p")}, "1-2"),
        ("1 x 2\n2 y 3 z\n3 x 4\n", {"columns": "1,3"}, PATH),
        ("0 1 1\n1 0 1\n1 1 0\n", {"format": "edgelist"}, "0-1"),
        ("а,б\n".encode("cp1251"), {"encoding": "cp1251"}, "а-б"),
    ],
)
def test_override(text, options, wanted):
    assert edges_of(read(text, **options)) == edges(wanted)


def test_bipartite_override():
    assert read("user,item\n1,1\n1,2\n", format="bipartite").degrees.tolist() == [2, 1, 1]


def test_unknown_column_lists_the_choices():
    assert "choose from “p”, “q”, or the numbers 1 to 2" in refusal("p,q\n1,2\n", columns=(0, 1))


@pytest.mark.parametrize(
    "options",
    [
        {"format": "dot"},
        {"separator": "ab"},
        {"columns": "a"},
        {"encoding": "zip"},
        {"header": "x"},
    ],
)
def test_bad_option(options):
    with pytest.raises(InputError):
        read("1 2\n", **options)


def test_direction():
    assert read("1 2\n2 3\n").arcs is None
    assert read("1 2\n2 1\n").arcs is None
    assert read("# Undirected graph\n1 2\n2 1\n2 3\n").arcs is None
    assert read("% asym\n1 2\n", directed=False).arcs is None
    assert arcs_of(read("% asym\n2 1\n")) == arcs_of(read("2 1\n", directed=True)) == {("2", "1")}
    assert arcs_of(read("Target,Source\n1,2\n", directed=True)) == {("2", "1")}
    partly_mutual = {("1", "2"), ("2", "1"), ("2", "3")}
    assert arcs_of(read("1 2\n2 1\n2 3\n")) == partly_mutual
    assert arcs_of(read("Source,Target,Type\n1,2,Undirected\n2,3,Directed\n")) == partly_mutual


def test_attributes():
    graph = read(',from,to,w,kind,zip\n0,a,b,"0,5",x,007\n1,b,a,1,y,1\n2,b,c,NA,,2\n')
    assert list(graph.edge_attributes) == ["w", "kind", "zip"]
    np.testing.assert_equal(graph.edge_attributes["w"], [0.5, np.nan])
    assert graph.edge_attributes["kind"].tolist() == ["x", None]
    assert graph.edge_attributes["zip"].tolist() == ["007", "2"]
    assert read("1 2 {'weight': 2.5}\n").edge_attributes["weight"].tolist() == [2.5]
    assert read("% sym\n1 2 3 1262304000\n").edge_attributes["time"].tolist() == [1262304000]


def test_one_name_in_two_encodings_or_forms_is_one_vertex():
    mixed = "Zoë,Åsa\nÅsa,Bob\n".encode() + "Bob,Zoë\n".encode("cp1252")
    assert read(mixed).n_vertices == read("Zoë,Al\nAl,Bo\nBo,Zoe\u0308\n").n_vertices == 3


def test_a_first_row_that_may_be_pandas_header_is_pointed_out():
    data = b"0,1\n0,2\n1,2\n2,3\n"
    guessed, told = read_graph(data), read_graph(data, header=True)
    assert (guessed.n_edges, told.n_edges) == (4, 3)
    assert "pandas" in guessed.summary
    assert "pandas" not in told.summary
