"""Files that are known by sight and cannot be read, each with its remedy."""

TEXTS = {
    "a web page, not a graph file; download the raw file instead": (
        r"(?>(?:\s*+(?:<\?xml[^>]*+>|<!--(?s:.*?)-->))*)"
        r"\s*+<(?:!DOCTYPE\s++html|html|head|body)[\s>]"
    ),
    "a web server's error, not a graph file; download it again": (
        r"(?:[45]\d\d:? )?(?:not found|forbidden|access denied|unauthorized)\s*+\Z"
    ),
    "a picture, not a graph file": r"(?>(?:\s*+<[?!][^>]*+>)*)\s*+<svg\s",
    "Octave's text format; save it again with -v7": r"# Created by Octave .*+\s++# name: ",
    "a multinet file; save the rows under #EDGES as a table of their own": (
        r"(?>(?:\s*+--.*+)*)\s*+#(?:TYPE\s++multi(?:plex|layer)\s|"
        r"(?:VERSION|LAYERS|ACTORS|\w++ ATTRIBUTES) *+\n(?s:.*?)\n#(?:TYPE|EDGES) *+\n)"
    ),
    "a GDF, VNA or Tulip file; save it as GraphML, Pajek or an edge list": (
        r"\s*+(?:nodedef>|\(tlp\s|\*node data)"
    ),
}
_BINARY = {
    "a picture": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF"),
    "a PDF document": (b"%PDF-",),
    "a rich-text document": (b"{\\rtf",),
    "a MATLAB 7.3 file (save it again with -v7)": (b"MATLAB 7.3", b"MATLAB 7.0"),
    "an HDF5 file (save its matrix as .npy or .npz)": (b"\x89HDF",),
    "a pickle (loading one can run code; save its graph as GraphML)": tuple(
        bytes([0x80, protocol]) for protocol in range(2, 6)
    ),
    "a 7z, RAR or zstd archive (unpack it first)": (b"7z\xbc\xaf", b"Rar!\x1a", b"(\xb5/\xfd"),
    "a Git LFS pointer (fetch the file itself)": (b"version https://git-lfs",),
}


def binary_kind(raw: bytes) -> str | None:
    if raw[:4] == b"RIFF" and raw[8:12] != b"WEBP":
        return None
    return next((what for what, starts in _BINARY.items() if raw.startswith(starts)), None)
