"""The scheme's own trend, and scenarios for it."""
