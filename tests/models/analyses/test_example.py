from models.files.job_file import open_job
from tests.models.analyses.answers import assert_right_for_the_example, tables_of


def test_the_example_gives_the_right_answers(example):
    assert_right_for_the_example(tables_of(open_job(example / "valuation.toml")), example)


def test_the_order_of_the_rows_does_not_matter(example, tmp_path):
    headings, *rows = (example / "members.csv").read_text().splitlines()
    (tmp_path / "reversed.csv").write_text("\n".join([headings, *reversed(rows)]))
    assert_right_for_the_example(tables_of(open_job(example / "valuation.toml", tmp_path / "reversed.csv")), example)
