"""Layouts, and the backbone that they can be drawn on."""
