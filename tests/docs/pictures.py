"""Redraws docs/images: `python -m tests.docs.pictures`. It needs ImageMagick and pdftoppm."""

import os
import subprocess
import tempfile
from pathlib import Path

from pypdf import PdfReader
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialog

from models.demo import demo_scheme
from models.demo.files import MEMBERS_FILE, write_demo
from models.exports.sections import pack_results
from models.qt.runner import Runner
from ui.launch import show_window
from ui.report.pdf import export_report

ROOT = Path(__file__).parents[2]
IMAGES = ROOT / "docs" / "images"
# The demo's own file has our headings, so it has nothing for the import dialog to show.
EXTRACT = ROOT / "tests" / "data" / "messy" / "admin-extract.xlsx"
PAGES = ("Benefits", "Mortality", "Proposal", "Valuation")
# A palette makes each file about a third of the size.
SMALL = ("+dither", "-colors", "128", "-strip")


def settle(window):
    """One answer can start the next calculation, so the window must be found idle several times running."""
    idle = 0
    while idle < 4:
        loop = QEventLoop()
        QTimer.singleShot(250, loop.quit)
        loop.exec()
        idle = 0 if any(runner.busy for runner in window.findChildren(Runner)) else idle + 1


def photograph(window, name):
    """The dialog that is open, or else the window."""
    settle(window)
    dialog = next((each for each in window.findChildren(QDialog) if each.isVisible()), None)
    if dialog:
        dialog.resize(1100, 640)
        settle(window)
    path = IMAGES / f"{name}.png"
    (dialog or window).grab().save(str(path))
    subprocess.run(["convert", path, "-bordercolor", "#b8c0c8", "-border", "1", *SMALL, f"PNG8:{path}"], check=True)
    if dialog:
        dialog.reject()


def draw_report(scheme, folder):
    export_report(scheme, pack_results(scheme), pdf := folder / "report.pdf")
    charted = [number for number, page in enumerate(PdfReader(pdf).pages, 1) if "Chart" in page.extract_text()]
    chosen = (1, 3, *charted[:2])  # the title, the summary and the first with charts
    for page in map(str, chosen):
        subprocess.run(["pdftoppm", "-png", "-r", "48", "-singlefile", "-f", page, pdf, folder / page], check=True)
    pages = [folder / f"{page}.png" for page in chosen]
    side_by_side = ["-bordercolor", "#d8dde3", "-border", "6", "+append", "+repage"]
    subprocess.run(["convert", *pages, *side_by_side, *SMALL, f"PNG8:{IMAGES / 'report.png'}"], check=True)


def draw_all(folder):
    os.environ.update(QT_QPA_PLATFORM="offscreen", LIFEBASIS_HOME=str(folder / "home"))
    application = QApplication([])
    window, scheme = show_window(), demo_scheme()
    window.resize(1280, 720)
    window.controllers.opening.open(EXTRACT)
    photograph(window, "import")

    write_demo(scheme, folder)
    window.controllers.opening.open(folder / MEMBERS_FILE)
    settle(window)
    for dialog in window.findChildren(QDialog):
        if dialog.isVisible():
            dialog.accept()
    photograph(window, "overview")

    window.show_scheme(scheme)
    window.statusBar().clearMessage()
    for title in PAGES:
        window.go_to(title)
        photograph(window, title.lower())
    window.menus.export.trigger()
    photograph(window, "export")
    draw_report(scheme, folder)
    window.close()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        draw_all(Path(name))
