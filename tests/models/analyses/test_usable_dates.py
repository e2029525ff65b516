from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pytest

from models.analyses.study.study_notes import study_date_notes
from models.demo.people import RECORDS_START, VALUATION_DATE, invent_members
from models.engine.experience.usable_dates import usable_dates
from models.scheme.members import Members
from models.scheme.sections.study import Study

invented = cache(invent_members)


def damaged(seed, lives=20_000, kept_before_2016=1.0, delay_days=0):
    """Old deaths are purged, and those not reported in time look alive."""
    members, random = invented(lives, seed), np.random.default_rng(seed)
    death = members.dates("date_of_death")
    purged = (death < np.datetime64("2016-01-01")) & (random.random(lives) > kept_before_2016)
    late = death + (delay_days * random.uniform(0.5, 1.5, lives)).astype(int) > np.datetime64(VALUATION_DATE)
    return Members(members.frame.assign(date_of_death=members.frame["date_of_death"].mask(late))[~purged])


@pytest.mark.parametrize(("seed", "lives"), [(1, 20_000), (2, 20_000), (3, 20_000), (4, 2000), (5, 100_000)])
def test_complete_records_are_usable_throughout(seed, lives):
    usable = usable_dates(invented(lives, seed), VALUATION_DATE)
    assert 0 <= (usable.earliest - RECORDS_START).days < 65
    assert usable.latest == VALUATION_DATE


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("kept", [0, 0.1, 0.5])
def test_missing_and_late_deaths_are_found(seed, kept):
    usable = usable_dates(damaged(seed, kept_before_2016=kept, delay_days=120), VALUATION_DATE)
    assert abs((usable.earliest - date(2016, 1, 1)).days) < 125
    # Deaths are all there to 2 October, and half there on 1 December.
    assert date(2025, 7, 31) <= usable.latest <= date(2025, 11, 30)


def test_a_study_outside_the_dates_is_warned_of():
    members = damaged(1, kept_before_2016=0, delay_days=120)
    study = Study.read({"start": date(2014, 1, 1), "end": VALUATION_DATE})
    assert [note.warning for note in study_date_notes(members, VALUATION_DATE, study)] == [True, True]
    assert study_date_notes(members, VALUATION_DATE, usable_dates(members, VALUATION_DATE).study(study)) == []


def test_there_are_no_dates_without_deaths():
    members = invented(2000, 4)
    assert usable_dates(replace(members, frame=members.frame.drop(columns="date_of_death")), VALUATION_DATE) is None
