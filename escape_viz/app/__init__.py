"""The running dashboard: its server, each visitor's store, and their background jobs."""
