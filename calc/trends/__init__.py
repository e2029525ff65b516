"""A scheme's own mortality, year by year."""
