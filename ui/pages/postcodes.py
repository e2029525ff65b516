"""The Postcodes page: matching, the profile and the map."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from models.files.directories import store
from models.formats import counted
from models.qt.document import Document
from models.qt.runner import Runner
from models.scheme.directory import Directory
from models.scheme.sections.postcodes import Postcodes
from ui.faults import explain
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.preferences import Preferences
from ui.views.busy import BusyBar
from ui.widgets import STRETCH, button, label, message_label, row, set_message, tell

_FILES = "Postcode directories (*.zip *.csv *.gz *.tsv *.txt);;All files (*)"
_ABOUT = (
    "Import the ONS Postcode Directory or the NSPL, as the zip or CSV that you downloaded, or a CSV file of postcodes"
    " and deciles. It is kept in your library for every scheme."
)


class MatchingPage(Page):
    title = "Postcodes"
    tab = "Matching"
    question = "What does where members live say about how long they will live?"
    manual = "postcodes.md#Matching"
    order = 500

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "postcodes", Postcodes, ("unmatched_decile",))
        self.importer = Runner(self)
        self.in_use, self._fault = label("", wrap=True), message_label("warning")
        self.import_button = button("Import a postcode directory…", self.choose_file)
        self.library_button = button("Use your library's directory", lambda: self._use(store.library_directory()))
        reading = BusyBar(self.importer, "Reading…")
        directory = row(self.in_use, reading, self.library_button, self.import_button)
        directory.setStretch(0, 1)
        self.set_bar(directory, self._fault, row(self.form, STRETCH))

    def refresh_form(self) -> None:
        self.form.refresh()
        directory, held = self.document.scheme.directory, store.library_directory()
        self.library_button.setVisible(held is not None and held is not directory)
        set_message(self._fault, "" if held else store.library_problem())
        if directory is None:
            self.in_use.setText(f"No directory is in use. None is needed if the member file gives deciles. {_ABOUT}")
        elif directory.extract:
            self.in_use.setText(f"Deciles saved with this project, from {directory.source}.")
        else:
            self.in_use.setText(f"{directory.source}: {counted(len(directory.keys), 'postcode')}.")

    def choose_file(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Import a postcode directory", str(Preferences().folder), _FILES)
        if name:
            self.importer.start(
                lambda: store.import_directory(Path(name)),
                self._use,
                lambda error: tell(self, "The directory was not imported", *explain(error)),
            )

    def _use(self, directory: Directory | None) -> None:
        if directory is not None:
            self.document.apply("Change the postcode directory", replace(self.document.scheme, directory=directory))
        self.refresh_form()


class ProfilePage(Page):
    title, question = MatchingPage.title, "What kind of people are the members?"
    tab = "Profile"
    manual = "postcodes.md#The profile"
    order = 510

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        keys = ("small_from", "medium_from", "large_from", "very_large_from")
        self.form = SectionForm(document, "postcodes", Postcodes, keys)
        about = "The default sizes of pension are bands in use in 2011, raised by the RPI to December 2025."
        self.set_bar(self.form, about=about)

    def refresh_form(self) -> None:
        self.form.refresh()


class MapPage(Page):
    title, question = MatchingPage.title, "Where do the members live?"
    tab = "Map"
    manual = "postcodes.md#The map"
    order = 520
