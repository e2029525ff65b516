"""Life expectancies, and the steps between bases."""
