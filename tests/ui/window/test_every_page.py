"""What must hold on every page, at the smallest screen that we support."""

from itertools import pairwise

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QCheckBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTabBar,
    QWidget,
)

from models.result import Note, Result
from ui.pages import page_kinds
from ui.views.chart_view import ChartCard
from ui.widgets import Fold

EDITORS = (QAbstractSpinBox, QComboBox, QLineEdit, QPlainTextEdit, QCheckBox)


def shown(parent, kinds):
    return [
        each
        for each in parent.findChildren(QWidget)
        if isinstance(each, kinds) and each.isVisible() and not isinstance(each.parent(), EDITORS)
    ]


def name_of(widget):
    return widget.accessibleName() or (widget.text() if isinstance(widget, QAbstractButton | QLabel) else "")


def content_of(editor):
    return [editor.property(name) for name in ("text", "currentIndex", "plainText", "checked")]


def changed_by_scrolling(page):
    for editor in shown(page, EDITORS):
        before = content_of(editor)
        editor.setFocus()
        for turn in (120, -120):
            keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
            QApplication.sendEvent(
                editor, QWheelEvent(QPointF(4, 4), QPointF(), QPoint(), QPoint(0, turn), *keys, False)
            )
            if content_of(editor) != before:
                yield f"scrolling changes {name_of(editor)}"


def unnamed(page):
    for each in shown(page, (*EDITORS, QAbstractButton)) + shown(page, QAbstractItemView):
        if each.focusPolicy() != Qt.FocusPolicy.NoFocus and not name_of(each):
            yield f"a {type(each).__name__} in a {type(each.parent()).__name__} has no name"


def out_of_tab_order(page):
    if (settings := page.form_area or page.bar_area) is None:
        return
    fields = [each for each in shown(settings, (*EDITORS, QPushButton)) if each.isEnabled()]
    reached, each = [], page.nextInFocusChain()
    while each is not page:
        if each in fields and each.focusPolicy() & Qt.FocusPolicy.TabFocus:
            reached.append(each)
        each = each.nextInFocusChain()
    yield from (f"Tab misses {name_of(each)}" for each in fields if each not in reached)
    for one, following in pairwise(reached):
        if following.mapTo(page, following.rect().bottomLeft()).y() < one.mapTo(page, QPoint()).y():
            yield f"Tab goes up from {name_of(one)} to {name_of(following)}"


def clipped(page):
    for each in shown(page, (QLabel, QPushButton)):
        if isinstance(each, QPushButton):
            fits = each.fontMetrics().horizontalAdvance(each.text()) + 6 <= each.width()
        elif each.wordWrap():
            fits = each.heightForWidth(each.width()) <= each.height()
        else:
            fits = each.sizeHint().width() <= each.width()
        if not fits:
            yield f"{each.text()!r} is clipped"
    for area in filter(None, (page.form_area, page.view)):
        if area.isVisible() and area.content.width() > area.width():
            yield f"a {type(area).__name__} is too narrow for what it holds"


def below_the_fold(page):
    charts = [card for card in page.view.cards.values() if isinstance(card, ChartCard)]
    if page.chart_first and charts and charts[0].visibleRegion().boundingRect().height() < charts[0].height():
        yield "the first chart isn't seen whole"


def faults_of(driver, page):
    for _ in range(8):
        driver.qtbot.wait(1)
    yield from below_the_fold(page)
    for fold in page.findChildren(Fold):
        fold.heading.setChecked(True)
    for _ in range(8):  # each turn of the event loop lays out one more level of widgets
        driver.qtbot.wait(1)
    for check in (clipped, unnamed, out_of_tab_order, changed_by_scrolling):
        yield from check(page)
    if page.findChild(QTabBar):
        yield "there are tabs inside a tab"
    tabs = driver.window.workspace.tabs
    if tabs.isVisible() and tabs.width() < tabs.sizeHint().width():
        yield "the tabs don't fit"


def test_every_page_fits_and_works_from_the_keyboard(opened):
    scheme, faults = opened.scheme, []
    opened.window.resize(1280, 672)
    for kind in page_kinds():
        page = opened.go_to(kind.title, kind.tab)
        faults += [f"{kind.title}, {kind.tab}: {fault}" for fault in faults_of(opened, page)]
    assert not faults, "\n".join(faults)
    assert opened.scheme is scheme
    assert (opened.window.width(), opened.window.height()) == (1280, 672)


def test_placeholders_and_warnings_share_one_line_that_leaves_the_trend_whole(driver, example, tmp_path):
    rows = (example / "members.csv").read_text(encoding="utf-8").splitlines()
    (tmp_path / "members.csv").write_text("\n".join([*rows, *rows[1:9]]), encoding="utf-8")
    driver.window.resize(1280, 672)
    driver.open(tmp_path / "members.csv")
    banner = driver.window.workspace.warnings
    driver.qtbot.waitUntil(banner.button.isVisible)
    assert banner.placeholders_button.isVisible()
    assert "starter basis" in banner.text.text() and " open" in banner.text.text()
    assert not list(below_the_fold(driver.go_to("Risk", "Trend")))


def test_an_empty_page_offers_what_it_needs(opened):
    opened.window.document.apply("Remove the study", opened.scheme.changed(study=None))
    page = opened.go_to("Experience", "GLM")
    assert page.remedy.isVisible()
    page.remedy.click()
    opened.settle()
    assert opened.scheme.job.study is not None
    assert not page.remedy.isVisible()

    opened.go_to("Surplus", "Analysis").remedy.click()
    assert opened.window.workspace.page.tab == "Sources"


def test_a_run_of_warnings_is_folded_and_none_is_lost(opened):
    view, texts = opened.window.workspace.page.view, [f"Warning {number}." for number in range(9)]
    view.show_results([Result("Many", notes=tuple(Note(text, warning=True) for text in texts))])
    assert view.cards["more warnings"].heading.text() == "8 more warnings"
    held = [
        each.text()
        for card in view.cards.values()
        for each in (card, *card.findChildren(QLabel))
        if isinstance(each, QLabel)
    ]
    assert "\n".join(held).split("\n") == texts
