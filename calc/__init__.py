"""Arrays in, arrays out: no Qt, no files and no words for the user."""
