"""Drawing a pattern in Explore's side card, and what is found of it in the network."""
