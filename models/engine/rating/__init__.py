"""Postcode ratings, and the multipliers proposed."""
