"""Base tables and improvement grids, found in spreadsheets and written as CSV."""
