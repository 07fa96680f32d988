"""The passes that total the patterns on three to five vertices."""
