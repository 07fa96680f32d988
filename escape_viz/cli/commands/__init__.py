"""One module per command, named after it, with `SUMMARY`, `add_arguments(parser)` and `run(args)`.

All are imported on every call, so none imports Panel, pandas or NetworkX at its top.
"""
