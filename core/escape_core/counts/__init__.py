"""One question each, returning a plain result."""
