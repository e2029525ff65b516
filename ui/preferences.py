"""What the window remembers between runs. It holds no member data."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from models.files.home import home_folder

MOST_RECENT = 8
# The settings of a report that are the firm's, and not one scheme's.
LETTERHEAD = ("firm", "logo", "template", "certificate")


class Preferences(QSettings):
    def __init__(self) -> None:
        super().__init__(str(home_folder() / "preferences.ini"), QSettings.Format.IniFormat)

    @property
    def theme(self) -> str:
        return str(self.value("theme", "System"))

    @property
    def recent(self) -> list[Path]:
        return [Path(name) for name in str(self.value("recent", "")).split("\n") if name]

    @property
    def folder(self) -> Path:
        """Where to start looking for a file."""
        if self.recent:
            return self.recent[0].parent
        documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
        return documents if documents.is_absolute() and documents.is_dir() else Path.home()

    @property
    def letterhead(self) -> dict[str, str | None]:
        """The firm, logo, template and certificate last chosen, for a scheme with no report settings of its own."""
        return {key: str(self.value(f"report/{key}", "")) or None for key in LETTERHEAD}

    @property
    def outputs(self) -> list[str]:
        return str(self.value("report/outputs", "")).split() or ["pdf", "xlsx"]

    def remember_letterhead(self, firm: str | None, logo: str | None, **others: str | None) -> None:
        for key, held in {"firm": firm, "logo": logo, **others}.items():
            self.setValue(f"report/{key}", held or "")
        self.sync()

    def remember_outputs(self, outputs: list[str]) -> None:
        """Personal data is asked for afresh each time."""
        self.setValue("report/outputs", " ".join(key for key in outputs if key != "personal"))

    def remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.absolute(), *self.recent]))[:MOST_RECENT]
        self.setValue("recent", "\n".join(map(str, paths)))
        self.sync()
