"""The passes over triads and quads."""
