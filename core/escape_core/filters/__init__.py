"""The part of a graph that is meant. docs/filters.md has the language and its rules.

`conditions` parses, `columns` compares values, `selection` makes the graph of the rows that pass.
"""
