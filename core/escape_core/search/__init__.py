"""Finding things in a graph: its largest cliques and stars, look-alikes, copies of a pattern."""
