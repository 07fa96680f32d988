"""Counting any pattern. docs/patterns.md explains the methods.

`query` turns a pattern's clauses into masks on one graph. `methods` then chooses between cutting
(`shapes`, `cutting`, `programs`, `assembly` and `homomorphisms`) and `matching`. `sampling` draws.
"""
