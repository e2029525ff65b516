from dataclasses import replace

import numpy as np
import pytest

from calc.mortality.tables import BaseTable
from models.analyses.expectancy.both_bases import both_bases
from models.analyses.expectancy.expectancy_by_year import by_year
from models.demo import demo_scheme
from models.engine.experience.study import group_experience
from models.engine.valuation.group_effects import supported_multipliers
from models.scheme import edits
from models.scheme.job import assumption_of
from models.scheme.mortality.notation import read_notation, write_notation
from models.scheme.mortality_edits import set_mortality
from models.scheme.scheme import Scheme


def with_men_on(text):
    scheme = demo_scheme(500)
    return set_mortality(scheme, scheme.job.headline.name, {"Men": read_notation(text)}, linked=True)


def test_linked_improvements_keep_each_groups_sex():
    basis = with_men_on("S1PMA, MP-2020 M").job.headline
    assert write_notation(assumption_of(basis, "Widows")) == "100% S1DFA, MP-2020 F"
    assert write_notation(assumption_of(basis, "Executive men")) == "105% S1PMA_L, MP-2020 M"


def test_the_ratio_of_q_is_that_of_the_multipliers():
    scheme = edits.new_basis_from_headline(with_men_on("100% S1PMA"))
    scheme = edits.set_assumption(scheme, scheme.job.headline.name, "Men", read_notation("90% S1PMA"))
    assert both_bases(scheme, "Men", "ratio", 65).data.frame["new"].to_numpy() == pytest.approx(0.9)


def test_birth_is_charted_only_where_the_table_reaches_it(monkeypatch):
    scheme = with_men_on("S1PMA")
    chart = both_bases(scheme, "Men", "year", 0)
    assert chart.data.frame["new"].isna().all() and "S1PMA starts at age 16" in chart.data.note
    assert any(note.warning for note in by_year(scheme.changed(progression={"age": 0})).notes)

    halving = replace(scheme.mortality(scheme.job.headline, "Men"), table=BaseTable(0, np.full(100, 0.5)))
    monkeypatch.setattr(Scheme, "mortality", lambda *_: halving)
    chart = both_bases(scheme, "Men", "year", 0)
    assert chart.data.frame["new"].to_numpy() == pytest.approx(1.5) and not chart.data.note


def test_the_band_is_where_the_experience_study_puts_the_multiplier():
    scheme = demo_scheme(500)
    scheme = scheme.changed(study=scheme.job.study.changed(basis=None))
    men = next(group for group in group_experience(scheme) if group.name == "Men")
    fitted = assumption_of(scheme.job.headline, "Men").changed(multiplier=men.multiplier)
    studied = group_experience(edits.set_assumption(scheme, scheme.job.headline.name, "Men", fitted))
    low, high = next(group for group in studied if group.name == "Men").comparison.amounts_interval()
    assert supported_multipliers(scheme)["Men"] == pytest.approx((low * men.multiplier, high * men.multiplier))
