"""Splitting a pattern's count by values. docs/types.md explains the methods.

A `scheme` says which row a copy is in. `splitter` then chooses between sorting the listed copies
(`grouping`) and counting each assignment of values under masks (`assignments`).
"""
