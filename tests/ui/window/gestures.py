"""What a careless user might do with each kind of control: valid, extreme and invalid entries."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTabBar,
    QTableView,
    QWidget,
)

from ui.forms.editors import DateEditor, NumberEditor, ScheduleEditor
from ui.views.result_view import ResultView

NONSENSE = ("", " ", "abc", "-1", "0", "1e308", "nan", "inf", "1,2,3", "99999999999999999999", "<b>&%s{0}", "½")
DATES = ("31/12/2021", "29/02/2020", "30/06/2024", "31/03/2026", "01/01/1900", "31/12/2099", "01/01/1990", "31/02/2020")
WORDS = (
    *NONSENSE,
    *DATES[:3],
    "M",
    "F",
    "all",
    "deferred",
    "Prudent",
    "65",
    "60, 65, 120",
    "12000",
    "x" * 300,
    "[*]/\\",
)
_FIELDS = (QAbstractSpinBox, QComboBox, QLineEdit, QPlainTextEdit)
_CONTROLS = (*_FIELDS, QAbstractButton, QTabBar, QAbstractItemView)


def use_something(area, random):
    """Works one of the controls in view, and says what was done."""
    controls = [
        each
        for each in area.findChildren(QWidget)
        if isinstance(each, _CONTROLS) and each.isVisible() and each.isEnabled()
        if not isinstance(each, QHeaderView) and not isinstance(each.parent(), _FIELDS)
    ]
    if not controls:
        return "nothing"
    results = area.findChildren(ResultView)
    weights = [0.15 if any(view.isAncestorOf(each) for view in results) else 1 for each in controls]
    control = random.choices(controls, weights)[0]
    name = control.accessibleName() or control.property("text") or type(control).__name__
    return f"{name}: {_use(control, random)!r:.60}"


def _use(control, random):
    if isinstance(control, QComboBox):
        if control.count():
            control.setCurrentIndex(place := random.randrange(control.count()))
            text = control.currentText()
            control.activated.emit(place)
            return text
    elif isinstance(control, QTabBar):
        control.setCurrentIndex(random.randrange(control.count()))
    elif isinstance(control, QPushButton) and control.menu():
        random.choice(control.menu().actions()).trigger()
    elif isinstance(control, QAbstractButton):
        control.click()
    elif isinstance(control, QAbstractItemView):
        return _use_cell(control, random)
    else:
        return _type(control, _entry(control, random))
    return None


def _use_cell(view, random):
    model, is_table = view.model(), isinstance(view, QTableView)
    if not (rows := model.rowCount()):
        return None
    cell = model.index(random.randrange(rows), random.randrange(model.columnCount()) if is_table else 0)
    view.setCurrentIndex(cell)
    if cell.flags() & Qt.ItemFlag.ItemIsEditable:
        model.setData(cell, text := random.choice(WORDS), Qt.ItemDataRole.EditRole)
        return cell.row(), cell.column(), text
    if is_table and view.isSortingEnabled():
        view.sortByColumn(cell.column(), random.choice(list(Qt.SortOrder)))
    return cell.row(), cell.column()


def _entry(editor, random):
    if random.random() < 0.2:
        return random.choice(NONSENSE)
    if isinstance(editor, NumberEditor):
        return _number(editor._setting, random)
    if isinstance(editor, DateEditor):
        return random.choice(DATES)
    if isinstance(editor, ScheduleEditor):
        place, entry = editor._setting.columns
        places = sorted({_number(place, random) for _ in range(random.randint(1, 3))}, key=lambda at: (len(at), at))
        return "; ".join(f"{at}: {_number(entry, random)}" for at in places)
    return random.choice(WORDS)


def _number(setting, random):
    low, high = max(setting.low, -1e12), min(setting.high, 1e12)
    between = low + (high - low) * random.random()
    return setting.show_number(
        random.choice([low, high, round(between, 3 if high - low < 20 else None), round(between)])
    )


def _type(editor, text):
    editor.setFocus()
    editor.selectAll()
    QTest.keyClick(editor, Qt.Key.Key_Delete)
    QApplication.clipboard().setText(text)
    QTest.keyClick(editor, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    return text
