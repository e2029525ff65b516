"""What a controller may ask of the window."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from PySide6.QtWidgets import QWidget

from ui.preferences import Preferences

if TYPE_CHECKING:
    from models.scheme.scheme import Scheme


class Host(Protocol):
    preferences: Preferences

    @property
    def widget(self) -> QWidget:
        """The parent of dialogs."""

    def show_scheme(self, scheme: "Scheme", project: Path | None = None) -> None:
        """In place of the one that is open."""

    def remember(self, path: Path) -> None:
        """Among the recent files."""

    def say(self, text: str) -> None: ...

    def show_written(self, paths: Sequence[Path]) -> None:
        """Confirm an export, and offer to open it."""

    def report(self, error: BaseException, title: str) -> None: ...

    def show_work(self, doing: str, *, locked: bool) -> None: ...
