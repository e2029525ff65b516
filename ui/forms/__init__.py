"""Widgets that edit settings."""
