"""Settings that have no effect, or can't mean what they say."""
