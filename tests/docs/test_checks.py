from tests.docs.checks import PAGE, page, sections


def test_the_checks_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(sections()), "Run `python -m tests.docs.checks`."


def test_every_figure_is_within_its_tolerance():
    rows = [(section.allowed(row[1]), *row) for section in sections() for row in section.rows]
    assert rows
    assert [name for allowed, name, printed, ours in rows if not abs(ours - float(printed)) <= allowed] == []
