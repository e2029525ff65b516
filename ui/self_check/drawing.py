"""The checks that need Qt, and so belong on the window's thread."""

import os
import sys

from resources import FOLDER, manual_folder
from ui.self_check.figures import example_scheme
from ui.self_check.outcomes import Checks, require

_FEWEST_PIXELS = 100


def _start_qt() -> None:
    from PySide6.QtWidgets import QApplication

    if QApplication.instance() is None:
        has_desktop = sys.platform == "win32" or "QT_QPA_PLATFORM" in os.environ
        QApplication(["lifebasis", *([] if has_desktop else ["-platform", "offscreen"])])


def _chart() -> str:
    _start_qt()
    import numpy as np
    from PySide6.QtGui import QColor

    from models.result import Chart, Column, Series, Table
    from ui.views.chart_view import ChartCard
    from ui.views.plot import series_colour

    columns, ages = [Column("age", "Age"), Column("years", "Years to 120")], np.arange(60.0, 100.0)
    table = Table.of("self_check", "Self-check", columns, {"age": ages, "years": 120 - ages})
    chart, card = Chart(table, "Years", (Series("years"),)), ChartCard()
    card.resize(640, 400)
    card.set_block(chart)
    picture = card.plot.grab().toImage().convertToFormat(card.picture().format())
    card.deleteLater()
    drawn = np.frombuffer(picture.constBits(), np.uint32) == QColor(series_colour(chart, chart.series[0])).rgb()
    require(drawn.sum() >= _FEWEST_PIXELS, "its line is missing")
    return "drawn"


def _report() -> str:
    _start_qt()
    from models.analyses.summary import ANALYSIS
    from ui.report.pdf import pdf_bytes, report_pages

    scheme = example_scheme()
    pages = report_pages(scheme, [ANALYSIS.result(scheme)])
    require(b"/FontFile" in pdf_bytes("Self-check", pages), "the PDF has no text")
    return f"{len(pages)} pages written as PDF"


def _pages() -> str:
    _start_qt()
    from models.analyses import analyses
    from ui.pages import page_kinds

    require(analyses() and page_kinds(), "none was found")
    for name in {kind.manual.partition("#")[0] for kind in page_kinds()}:
        require((manual_folder() / name).is_file(), f"{name} is missing from the manual")
    return f"{len(page_kinds())} pages and {len(analyses())} analyses found, with their manual"


def _icons() -> str:
    _start_qt()
    from PySide6.QtGui import QImage

    from ui.pages import page_kinds
    from ui.widgets import icon

    require(not QImage(str(FOLDER / "icon.svg")).isNull(), "the program's icon can't be drawn")
    names = {kind.icon for kind in page_kinds()} | {path.stem for path in (FOLDER / "icons").glob("*.svg")}
    for name in sorted(names):
        picture = icon(name).pixmap(16).toImage()
        require(any(picture.constBits()), f"{name} is blank")
    return f"{len(names)} drawn"


CHECKS: Checks = {"Chart": _chart, "Report": _report, "Pages": _pages, "Icons": _icons}
