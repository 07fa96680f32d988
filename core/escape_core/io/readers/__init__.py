"""One module a format, each from a `Document` to a `ParsedGraph`. `io/registry.py` lists them."""
