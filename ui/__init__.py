"""The window and the command line."""

import calc  # noqa: F401  It lets moved names be imported from their old places.
