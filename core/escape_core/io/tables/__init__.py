"""Delimited text: what its rows, its header and its two columns of vertices are.

`rows` splits lines and `headers` finds the names. `schema` judges from the first rows and
`endpoints` from a sample, `arrays` reads all of them, and `whole_table` and `sizes` settle
what only then can be seen.
"""
