"""Delimited text: what its rows, its header and its two columns of vertices are.

`rows` splits lines, and `headers` and `schema` find the names. `endpoints` and `grids` score the
readings, `arrays` reads every row, and `whole_table` and `sizes` settle what only then is seen.
"""
