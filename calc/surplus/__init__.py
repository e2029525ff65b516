"""Gains and losses between two valuations."""
