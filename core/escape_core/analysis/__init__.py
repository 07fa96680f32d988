"""What the counts mean: comparison, features, significance and missing edges."""
