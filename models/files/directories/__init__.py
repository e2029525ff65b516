"""Postcode directories: reading them as they are published, and keeping them compactly."""
