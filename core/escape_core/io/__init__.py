"""Files and objects in, files out. docs/formats.md describes the guesses and limits.

`containers` unpacks a source, `text` decodes it, `detect` picks a format from the `registry`, and
its reader gives a `ParsedGraph`. `convert` does the same for objects in memory.
"""

from escape_core.io.detect import is_saved_census
from escape_core.io.limits import MAX_FILE_BYTES
from escape_core.io.options import SEPARATORS
from escape_core.io.read import preview
from escape_core.io.registry import FORMATS

__all__ = ["FORMATS", "MAX_FILE_BYTES", "SEPARATORS", "is_saved_census", "preview"]
