from models.result import Column, Result, Table
from ui.views.result_view import ResultView
from ui.views.table_view import TableCard


def results(text, *names):
    return [Result("", tuple(Table.of(name, name, [Column("a", "A")], {"a": [text]}) for name in names))]


def test_cards_built_for_an_answer_that_was_overtaken_never_show_its_figures(qtbot):
    qtbot.addWidget(view := ResultView())
    view.show()
    assert [view.prepare_one(results("old", "kept", "dropped")) for _ in range(3)] == [True, True, False]
    assert not view.cards
    view.show_results(results("new", "kept"))
    (card,) = [each for each in view.findChildren(TableCard) if each.isVisible()]
    assert card.model.text(0, 0) == "new"
