"""Results as files: exact, written atomically, and with labels kept as text."""

from escape_core.writers.csv_text import write_csv
from escape_core.writers.saved_census import load_census, save_census

__all__ = ["load_census", "save_census", "write_csv"]
