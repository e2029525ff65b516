"""Expected payments and their present value."""
