"""Arrays in, arrays out: no Qt, no files and no words for the user."""

from calc import old_imports

old_imports.install()
