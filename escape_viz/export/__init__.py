"""What can be saved: tables, pictures and the report."""
