"""The years between valuations."""
