"""Ordinary files that are easily misread. Each folder has the file, and the same scheme written plainly."""

import tomllib

import openpyxl
import pytest
import tomli_w

# The rule, words of which the message must have one, and the right liability.
RULES = {
    "period-in-title": ("same-or-asks", ["month", "pension_period"], 1_278_721),
    "period-in-footnote": ("same-or-asks", ["week", "pension_period"], 1_148_737),
    "period-on-notes-sheet": ("same-or-asks", ["month", "pension_period"], 1_612_388),
    "period-in-sheet-name": ("same-or-asks", ["month", "pension_period"], 1_386_594),
    "frequency-column": ("same", [], 1_140_460),
    "payroll-run": ("same-or-asks", ["month", "pension_period"], 1_169_444),
    "parts-without-total": ("same-or-asks", ["GMP", "Pre-97 excess", "Post-05"], 1_077_103),
    "monthly-tranches": ("same", [], 1_186_601),
    "weekly-gmp": ("same", [], 1_287_548),
    "leaving-beside-current": ("warns", ["leaving"], 1_605_617),
    "pension-at-retirement": ("warns", ["NRD"], 1_569_534),
    "retirement-date": ("same-or-asks", ["NRD"], 1_701_485),
    "spouse-amount": ("same-or-asks", ["Spouse's pension"], 1_406_056),
    "widow-on-members-row": ("same-or-asks", ["Widow's"], 1_339_653),
    "rows-sent-twice": ("warns", ["share an id", "same id", "duplicate", "repeated"], 1_364_677),
    "young-with-no-status": ("warns", ["status"], 1_744_902),
    "retired-since": (
        "warns",
        ["after the valuation date", "after 31 December 2025", "start date", "Date pension commenced"],
        1_710_110,
    ),
    "six-digit-dates": ("same", [], 1_956_748),
    "fixed-width": ("same", [], 1_432_550),
    "dates-in-utc": ("same-or-asks", ["UTC", "time zone", "Date of Birth"], 574_580),
    "blocks-by-status": ("same", [], 1_562_011),
    "merged-elements": ("same", [], 1_201_444),
    "soa-export": ("same", [], 1_079_496),
    "rates-per-100000": ("same", [], 1_052_574),
    "sparse-curve": ("same", [], 1_331_015),
}


def liability(outcome):
    return next(row["liability"] for row in outcome.tables["liabilities"] if row["status"] == "all")


@pytest.fixture
def misreads(example):
    return example.parent / "misreads"


def test_every_folder_has_a_rule(misreads):
    assert {folder.name for folder in misreads.iterdir()} == set(RULES)


@pytest.mark.parametrize("name", RULES)
def test_the_rule_is_met(lifebasis, misreads, name):
    rule, words, right = RULES[name]
    plain = lifebasis("run", misreads / name / "job.toml")
    lines = [line for line in plain.err.splitlines() if plain.status == 2 or line.startswith("Warning")]
    if rule == "warns" or (rule == "same-or-asks" and plain.status == 2):
        assert any(word.lower() in line.split(name)[-1].lower() for word in words for line in lines), plain.err
    else:
        assert liability(lifebasis("run", misreads / name / "job.toml", "--json", "-")) == pytest.approx(right, abs=1)


@pytest.mark.parametrize("name", RULES)
def test_the_plain_file_gives_no_warning(lifebasis, misreads, name):
    outcome = lifebasis("run", misreads / name / "clean.toml")
    assert (outcome.status, outcome.err) == (0, "")


def test_the_key_that_a_question_gives_takes_the_file_to_the_workbook(lifebasis, misreads, tmp_path):
    folder = misreads / "parts-without-total"
    key = lifebasis("run", folder / "job.toml").err.split("write ")[1].split(" under [scheme.columns]")[0]
    job = tomllib.loads((folder / "job.toml").read_text())
    job["scheme"] |= {"members": str(folder / "extract.csv"), "columns": tomllib.loads(key)}
    (tmp_path / "job.toml").write_text(tomli_w.dumps(job))
    outcome = lifebasis("run", "job.toml", "--xlsx", "pack.xlsx")
    assert (outcome.status, outcome.err) == (0, "")
    cells = [cell for row in openpyxl.load_workbook("pack.xlsx").worksheets[0].values for cell in row]
    assert pytest.approx(RULES["parts-without-total"][2], abs=1) in cells
