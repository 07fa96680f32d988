"""What is counted: the patterns, their roles and their drawings."""
