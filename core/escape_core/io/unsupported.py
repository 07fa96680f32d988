"""Files that are known by sight and cannot be read, each with its remedy."""

SUFFIXES = (".tgf", ".lgl", ".g6", ".s6")
TEXTS = {
    "a web page, not a graph file; download the raw file instead": (
        r"(?:\s*+(?:<\?xml[^>]*+>|<!--(?s:.*?)-->))*+\s*+<(?:!DOCTYPE\s++html|html|head|body)[\s>]"
    ),
    "a web server's error, not a graph file; download it again": (
        r"(?:[45]\d\d:? )?(?:not found|forbidden|access denied|unauthorized)\s*+\Z"
    ),
    "a picture, not a graph file": r"(?:\s*+<[?!][^>]*+>)*+\s*+<svg\s",
    "a Graphviz file; save it as GraphML, GML or an edge list": (
        r"(?:\s*+(?:#|/[/*]).*+)*+\s*+(?:strict\s++)?(?:di)?graph\b[^\n{,]*+\s*+\{(?!['}])"
    ),
    "a file of `t`, `v` and `e` lines; keep its `e` lines and choose columns 2 and 3": (
        r"\s*+t [#\d][\d ]*+\n++v \d++ "
    ),
    "a UCINET, GDF, LEDA or Tulip file; save it as GraphML, Pajek or an edge list": (
        r"\s*+(?:dl[\s,]++n[rcm]?\s*+=|nodedef>|LEDA\.GRAPH|\(tlp\s|\*node data)"
    ),
}
_BINARY = {
    "a picture": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF"),
    "a PDF document": (b"%PDF-",),
    "a rich-text document": (b"{\\rtf",),
    "an old or encrypted Office file (save it as .xlsx or CSV)": (b"\xd0\xcf\x11\xe0",),
    "a Parquet file (pass it as a DataFrame, or save it as CSV)": (b"PAR1\x15",),
    "a NumPy file (pass it as an array, or save it as text)": (b"\x93NUMPY",),
    "a MATLAB file (save it as Matrix Market)": (b"MATLAB 5.0", b"MATLAB 7.3"),
    "a 7z, RAR or zstd archive (unpack it first)": (b"7z\xbc\xaf", b"Rar!\x1a", b"(\xb5/\xfd"),
    "a Git LFS pointer (fetch the file itself)": (b"version https://git-lfs",),
}


def binary_kind(raw: bytes) -> str | None:
    if raw[:4] == b"RIFF" and raw[8:12] != b"WEBP":
        return None
    return next((what for what, starts in _BINARY.items() if raw.startswith(starts)), None)
