"""Turns the document into numbers, by calling calc. It is cached, and has no wording."""
