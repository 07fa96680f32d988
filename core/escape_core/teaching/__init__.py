"""Tools for a class: sweeps of random models, and the atlas of patterns."""
