"""A digest of the sources. Unlike a version number, it changes with a `git pull`."""

from hashlib import sha256
from pathlib import Path


def source_digest(folder: Path) -> str:
    """Twelve hex digits for the Python files below a folder, whatever their line ends."""
    digest = sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.py")):
        if "/." not in f"/{name}":  # such as an editor's checkpoints
            digest.update(name.encode() + b"\0")
            digest.update((folder / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()[:12]


SOURCE_DIGEST = source_digest(Path(__file__).parents[1])
"""The library's digest, taken on import: an upgrade changes the files but not a running process."""
