"""The job file is short, and reads back as the job that was written."""

import random
import tomllib
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.demo import demo_scheme
from models.errors import InputError
from models.files.job_file import job_from_toml, job_to_toml
from models.files.job_text import toml_text
from models.scheme.settings import Settings, settings_in

SECTIONS = "progression bridge solver calculator models rating marriage solvency sensitivities risk trends scenarios"
VALUES = (None, True, False, 0, 1, 3, 65, 2020, 0.025, 1 / 60, 0.5, 123_456.0, 'a "b".c\n', date(2026, 6, 30))
TABLES = ({"60": 0.1, "70.5": 0.2}, {str(age): 0.01 for age in range(20, 60)}, "cpi", "90% S1PMA +1", {})


@pytest.fixture(scope="module")
def job():
    return demo_scheme(50).job.changed(**{section: {} for section in SECTIONS.split()})


def with_value(held, place, value):
    if not place:
        return value
    key, *rest = place
    if isinstance(held, Settings):
        return held.changed(**{key: with_value(getattr(held, key), rest, value)})
    inner = with_value(held[key], rest, value)
    return (*held[:key], inner, *held[key + 1 :]) if isinstance(held, tuple) else {**held, key: inner}


def every_part(held, place=()):
    yield place, held
    for within, inner in settings_in(dict(held), Settings):
        yield from every_part(inner, (*place, *within))


@pytest.mark.parametrize("seed", range(4))
def test_a_job_with_settings_changed_at_random_reads_back(job, seed):
    draw, changes = random.Random(seed), 0
    job = job.changed(bases=job.bases[8:10])
    for place, part in reversed(list(every_part(job))[1:]):
        for key in draw.sample(list(type(part).model_fields), (len(type(part).model_fields) + 1) // 2):
            choices = list(dict(part.declared())[key].choices or ()) if key in dict(part.declared()) else []
            for value in draw.sample(choices, len(choices)) or draw.sample(VALUES + TABLES, 6):
                with suppress(InputError):
                    job, changes = with_value(job, (*place, key), value), changes + 1
                    break
    assert changes > 100
    assert job_from_toml(job_to_toml(job)) == job


def test_mortality_that_notation_cannot_say_is_written_as_keys(job, monkeypatch):
    monkeypatch.setattr("models.files.job_text._notation", lambda _: None)
    assert b'table = "S1PMA"' in job_to_toml(job)
    assert job_from_toml(job_to_toml(job)) == job


def test_only_what_was_chosen_is_written_and_in_short(job):
    lines = job_to_toml(job, {"risk": "A comment."}).decode().splitlines()
    assert {
        'mortality.Men = "100% S1PMA, EW_2022_M [1.25%]"',
        "married = { M = 0.8, F = 0.65 }",
        'revaluation = "statutory"',
        'designs = [{ name = "Sixtieths", accrual_rate = "1/60" }]',
    } <= set(lines)
    assert lines[lines.index("[risk]") - 1 :][:3] == ["# A comment.", "[risk]", ""]
    assert not any(line.startswith(("timing", "retirement_age")) or line.endswith("= 0") for line in lines)


TEXT = st.text(st.characters(exclude_categories=["Cs"]), max_size=70)
DATA = st.recursive(
    TEXT | st.booleans() | st.floats(allow_nan=False) | st.dates(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(TEXT, inner, max_size=4),
    max_leaves=12,
)


@settings(max_examples=30, derandomize=True)
@given(st.dictionaries(TEXT, DATA, max_size=4))
def test_any_data_is_laid_out_as_toml(table):
    sections = {"one": table, "many": [table, table]}
    assert tomllib.loads(toml_text(sections, {})) == sections
