"""Making graphs: from text, from pairs, and by rewiring."""
