import errno
import os

import pytest


@pytest.mark.parametrize(
    ("good", "bad", "words"),
    [
        ("discount = 0.04", "discuont = 0.04", ('"2022"', "discuont", '"discount"')),
        ("[study]", "[studdy]", ("studdy", '"study"')),
        ('"S1PMA"', '"S1PMX"', ('"2022"', "Men", "S1PMX", "Did you mean")),
        ('"S1PMA"', '"S3PMA"', ('"2022"', "Men", "S3PMA")),
        ("multiplier = 1.05", "multiplier = -1.05", ('"2022"', "Men.multiplier")),
        ("multiplier = 1.05", "multiplier = nan", ("Men.multiplier", "not a number")),
        ("discount = 0.04", "discount = 4", ("discount", '"4%"')),
        ("discount = 0.04", "", ('"2022"', "discount")),
        ("discount = 0.04", "discount = 4%", ("line",)),
        ("end = 2025-12-31", "end = 2022-12-31", ("[study]", "before it starts")),
        ('where = { sex = "F" }', 'where = { sex = "F", status = "active" }', ("in no group", "row 4")),
        ('basis = "2022"', 'basis = "2021"', ("[study]", "2021")),
        ('spouse = "Men"', "", ('"Women"', "spouse")),
        ('Widows = { table = "PFA92" }', "", ('"2002"', '"Widows"')),
    ],
)
def test_a_bad_job_is_refused_with_the_file_and_the_place(lifebasis, job, good, bad, words):
    assert good in job.read_text()
    job.write_text(job.read_text().replace(good, bad))
    lifebasis("run", job, "--json", "-").assert_refused(job.name, *words)


@pytest.mark.parametrize("name", ["valuation.toml", "members.csv"])
def test_a_missing_file(lifebasis, job, name):
    job.with_name(name).unlink()
    lifebasis("run", job).assert_refused(name, "no such file")


@pytest.mark.parametrize("name", ["bad.toml", "bad.lifebasis", "bad.xlsx"])
@pytest.mark.parametrize("content", [b"", b"PK\x03\x04" + bytes(range(256))], ids=["empty", "damaged"])
def test_a_file_that_is_not_what_it_says(lifebasis, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    lifebasis("run", name).assert_refused(name)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run", "JOB"),
        ("rnu valuation.toml", '"run"'),
        ("run valuation.toml --xslx out.xlsx", "--xslx"),
        ("run valuation.toml --save out.xlsx", ".lifebasis"),
        ("run valuation.toml --member-values", "--json"),
        ("run valuation.toml --xlsx members.csv", "members.csv"),
        ("run valuation.toml --json valuation.toml", "valuation.toml"),
        ("run valuation.toml --xlsx out --json out", "out"),
        ("run valuation.toml --xlsx nowhere/out.xlsx", "folder"),
        ("demo new --lives 0", "--lives"),
        ("demo . --lives 10", "of its own"),
        ("factors S1PMX --discount 0.04", "S1PMX"),
        ("factors S1PMA --discount 4", "--discount"),
        ("factors S1PMA --discount 0.04 --ages 60,x", "--ages"),
        ("factors S1PMA --discount 0.04 --date 2025-02-30", "--date"),
        ("factors S1PMA --discount 0.04 --timing weekly", "--timing"),
    ],
)
def test_bad_arguments_change_no_file(lifebasis, job, arguments, words):
    before = {path: path.read_bytes() for path in job.parent.iterdir()}
    lifebasis(*arguments.split()).assert_refused(words)
    assert {path: path.read_bytes() for path in job.parent.iterdir()} == before


@pytest.mark.parametrize(("option", "name"), [("--xlsx", "a.xlsx"), ("--json", "a.json"), ("--save", "a.lifebasis")])
def test_a_failed_export_leaves_the_earlier_file(lifebasis, job, monkeypatch, option, name):
    def full_disk(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    job.with_name(name).write_text("last year's")
    monkeypatch.setattr(os, "fsync", full_disk)
    lifebasis("run", job, option, name).assert_refused(name, "disk is full")
    assert job.with_name(name).read_text() == "last year's"
    assert {path.name for path in job.parent.iterdir()} == {name, "valuation.toml", "members.csv"}
