"""Captions, number formats and the pieces of HTML."""
