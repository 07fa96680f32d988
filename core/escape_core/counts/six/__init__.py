"""The census of six vertices: `counting` finds its counts, and `algebra` converts between them."""
