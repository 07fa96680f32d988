"""Searches for cliques, stars, copies and missing edges."""
