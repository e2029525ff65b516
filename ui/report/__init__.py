"""The PDF report, and the dialog that exports it. Pages are drawn without widgets, so any thread may draw them."""
