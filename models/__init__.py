"""The scheme, its files, the analyses of it and their exports."""

import calc  # noqa: F401  It lets moved names be imported from their old places.

__version__ = "0.1.0"
