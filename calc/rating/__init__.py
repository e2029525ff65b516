"""From postcodes and experience to a multiplier."""
