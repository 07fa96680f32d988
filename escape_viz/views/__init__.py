"""The parts of the page. Each reads the visitor's Store."""
