"""One module per command. Each has `register(subparsers)`, which sets the default `run`.

All are imported on every call, so none imports Panel, pandas or NetworkX at its top.
"""
