"""From a mortality assumption, as typed, to its rates."""
