"""Graphs from files and objects, and results to files."""
