"""What the law adds to a pension between leaving and retirement."""
