"""The one list of warnings about the data and the settings."""
