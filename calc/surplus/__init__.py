"""The analysis of surplus, and the mortality gain."""
