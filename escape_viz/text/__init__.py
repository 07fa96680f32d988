"""Captions and number formats."""
