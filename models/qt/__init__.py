"""Item models, undo commands and the background runner: the only Qt outside `ui`."""
