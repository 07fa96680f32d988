"""The graph ranked by degree, and the records and helpers that all counting passes share."""
