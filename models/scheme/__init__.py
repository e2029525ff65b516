"""The document: members, groups, bases and settings. Immutable and validated."""
