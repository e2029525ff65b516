"""Widgets that show any Result."""
