from tests.docs.checks import PAGE, Section, page, sections


def test_the_checks_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(sections()), "Run `python -m tests.docs.checks`."


def test_every_figure_is_within_its_tolerance():
    rows = [(section.allowed(row[1]), *row) for section in sections() for row in section.rows]
    assert rows
    assert [name for allowed, name, printed, ours in rows if not abs(ours - float(printed)) <= allowed] == []


def test_a_summary_keeps_the_worst_figure_and_every_disagreement_in_view():
    rows = [("first", "1.0", 1.0), ("near", "20", 20.1), ("worst", "1.00", 1.004)]
    assert [name for name, *_ in Section("Title", "A book.", rows).examples] == ["first", "worst"]
    section = Section("Title", "A book.", [*rows, ("out", "1.0", 1.06), ("further", "1.0", 0.9)])
    assert [name for name, *_ in section.examples] == ["first", "out", "further"]
    assert "Of 5 figures, 3 agree to the last place." in page([section])
    assert "| near | 20 | 20.1 |" in page([section], in_full=True)
