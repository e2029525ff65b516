"""The optional sections of a job, one to a module."""
