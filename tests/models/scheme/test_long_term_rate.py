"""An imported projection, moved to another long-term rate."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calc.mortality.apci.moving import moved
from calc.mortality.apci.projection import Outlook, ProjectedRates
from calc.mortality.improvements import Grid, yearly_rates
from models.analyses.bases.assumptions import assumptions
from models.analyses.bases.import_warnings import import_warnings
from models.analyses.expectancy.bridge import bridge
from models.analyses.valuation.sensitivities import sensitivities
from models.engine.expectancy.life_expectancy import now_and_later
from models.engine.expectancy.solver import problem_of, solve
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.exports.signature import signature_warning, signed
from models.files import user_library
from models.files.item_data import item_data
from models.files.job_file import open_job, save_job
from models.files.job_imports import read_imports
from models.files.opening import open_scheme
from models.files.project import save_project
from models.files.tables.writing import item_to_csv
from models.scheme.library import ImportedGrid, Library
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.long_term_rate import at_rate, derivation, rate_of
from models.scheme.mortality.notation import read_notation, write_notation
from models.scheme.mortality.projections import doubtful_rate
from models.scheme.mortality.rates import mortality_for
from tests.models.analyses.benefits.making import aged, scheme_of

DAY = date(2026, 1, 1)
DERIVED = "derived from CMI_2022_M [1.5%], on core convergence"


def own(rate, sex="M", year=2022):
    return mortality_for(read_notation(f"S1P{sex}A, EW_{year}_{sex} [{rate}%]"))


def exported(name, rate=1.5, sex="M", year=2022, **made_with):
    return ImportedGrid(name, "ours", own(rate, sex, year).improvement.projection.grid, **made_with)


def scheme_on(*notations, grids=None):
    scheme = replace(scheme_of([aged(65), aged(70)]), library=Library(grids or (exported("CMI_2022_M [1.5%]"),)))
    bases = [
        scheme.job.headline.changed(name=f"Basis {place}", mortality={"Men": text, "Women": text})
        for place, text in enumerate(notations)
    ]
    return scheme.changed(bases=bases)


def liability(scheme):
    return value(scheme, scheme.job.headline).liability


@pytest.mark.parametrize(("sex", "year"), [("M", 2022), ("F", 2022), ("M", 2016)])
def test_an_exported_projection_moves_as_the_model_does(tmp_path, sex, year):
    (tmp_path / "grid.csv").write_bytes(item_to_csv(exported("Ours", 1.5, sex, year)))
    entry = {"name": "Ours", "file": "grid.csv", "long_term_rate": "1.5%", "last_data_year": year}
    library = read_imports(scheme_of([aged(70)]).job.changed(improvement_tables=[entry]), tmp_path.joinpath)
    for rate in (1, 2):
        model = {"model": "table", "name": "Ours", "long_term_rate": rate / 100}
        found = mortality_for(Assumption.read({"table": f"S1P{sex}A", "improvement": model}), library)
        assert now_and_later(found, DAY) == pytest.approx(now_and_later(own(rate, sex, year), DAY), abs=0.05)


def test_the_difference_follows_the_convergence_and_taper_beyond_the_grids_edges():
    difference = Outlook(0.01, ((50, 10), (60, 20), (80, 20), (95, 5)), (), (85, 110))
    slight = ProjectedRates(20, 2000, np.full((100, 100), -30.0))  # where q and m are the same
    grid = moved(Grid(60, 2010, np.zeros((2, 2))), difference, 2022, slight)
    added = -np.log1p(-yearly_rates(grid, np.array([40, 70, 100, 110]), np.array([2022, 2027, 2032, 2060])))
    # A quarter of the way through, 3u² − 2u³ is 5/32. The periods at these ages are 10, 20 and 5 years.
    by_hand = [[0, 0.5, 1, 1], [0, 5 / 32, 0.5, 1], [0, 0.4, 0.4, 0.4], [0, 0, 0, 0]]
    assert added == pytest.approx(np.array(by_hand) / 100)


def test_an_import_at_that_very_rate_is_used_and_otherwise_the_nearest():
    one, other = exported("CMI_2022_M [1.5%]"), exported("CMI_2022_M", 1, long_term_rate=0.01)
    library = Library((one, other, exported("CMI_2022_M [1.1%; S=8]"), exported("CMI_2022_F [1.1%]")))
    assert mortality_for(read_notation("S1PMA, CMI_2022 [1%]"), library).improvement is other.grid
    said = [derivation(read_notation(f"S1PMA, CMI_2022 [{rate}%]"), library) for rate in (1, 1.1, 1.4, 1.5)]
    assert said == ["", "derived from CMI_2022_M at 1%, on core convergence", DERIVED, ""]


@pytest.mark.parametrize("name", ["CMI_2022_M_(1_5%)", "CMI_2022_M [1.5%; S=7.5]", "Our EW_2022_M [1.5%]"])
@pytest.mark.parametrize("rate", [0.0125, -0.015, 0, 1e-7])
def test_the_notation_carries_the_rate(name, rate):
    library = Library((exported(name),))
    new = at_rate(read_notation(f"S1PMA, {name}:1%"), rate, library)
    assert read_notation(write_notation(new)) == new
    assert (rate_of(new, library), new.improvement.floor) == (rate, 0.01) and derivation(new, library)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Ours [1%]", "with the long-term rate and last data year that it was made with"),
        ("CMI_2015 [1%]", "with the last data year that"),
        ("CMI_2022 [15%]", "so large a long-term rate"),
        ("MP-2020 M [1%]", "has no long-term rate to change"),
    ],
)
def test_what_cannot_be_derived_is_refused(text, words):
    library = Library(tuple(map(exported, ("Ours", "CMI_2015_M [1.5%]", "CMI_2022_M [1.5%]"))))
    with pytest.raises(InputError, match=words):
        mortality_for(read_notation(f"S1PMA, {text}"), library)


def test_the_sensitivity_bridge_and_solver_agree_with_the_model_and_say_what_is_derived():
    ours, theirs = (scheme_on(f"S1PMA, {name}_2022_M [1.5%]", f"S1PMA, {name}_2022_M [1%]") for name in ("EW", "CMI"))
    for run, table, key in ((sensitivities, "sensitivities", "up"), (bridge, "bridge_liability", "amount")):
        found, wanted = (run(each).table(table).frame[key].tolist() for each in (theirs, ours))
        assert found == pytest.approx(wanted, rel=0.02, abs=1e-6)
        assert any(DERIVED in note.text for note in run(theirs).notes)
    asked = theirs.changed(solver={"solve_for": "long_term_rate", "match": "S1PMA, EW_2022_M [2%]"})
    assert solve(asked, problem_of(asked)).exact == pytest.approx(0.02, abs=0.0001)
    assert all(DERIVED in text for text in assumptions(theirs).table("mortality_assumptions").frame.iloc[0, 1:])


def test_a_saved_derivation_stands_whatever_is_imported_later(tmp_path):
    grid = exported("Ours", long_term_rate=0.015, last_data_year=2022)
    scheme = signed(scheme_on("S1PMA, Ours [1%]", grids=(grid,)), "The scheme actuary", DAY)
    save_project(scheme, tmp_path / "signed.lifebasis")
    save_job(scheme, tmp_path / "job.toml")
    assert liability(open_job(tmp_path / "job.toml")) == liability(scheme)
    user_library.add(exported("Ours [1%]", 1))
    assert signature_warning(open_scheme(tmp_path / "signed.lifebasis")) == ""


def test_a_grid_that_gives_neither_key_is_held_as_it_always_was():
    assert set(item_data(exported("CMI_2022_M [1.5%]"))) == {
        "kind",
        "name",
        "source",
        "first_age",
        "first_year",
        "rates",
    }


def test_everything_missing_is_named_at_once():
    scheme = scheme_of([aged(70)])
    mortality = {"Men": "103% S3PMA, CMI_2022 [1.5%]", "Women": "S3PFA, CMI_2022 [1.5%]"}
    with pytest.raises(InputError) as refused:
        scheme.changed(bases=[scheme.job.headline.changed(mortality=mortality)])
    named = "the base tables S3PMA and S3PFA; the improvement tables CMI_2022_M [1.5%] and CMI_2022_F [1.5%]"
    assert named in str(refused.value) and "[[tables]] and [[improvement_tables]]" in str(refused.value)


@pytest.mark.parametrize("rate", [0, 1.25, 3, 5])
def test_a_grid_is_doubted_only_if_it_settles_at_another_rate_than_its_name_gives(rate):
    grid = exported(f"CMI_2022_M [{rate}%]", rate)
    misnamed = replace(grid, name=f"CMI_2022_M [{rate + 0.25}%]")
    assert not doubtful_rate(grid) and doubtful_rate(misnamed)
    unconverged = replace(grid.grid, rates=grid.grid.rates[:, grid.grid.years <= 2030])
    assert not doubtful_rate(replace(misnamed, grid=unconverged))


def test_a_misnamed_grid_is_warned_of_beside_the_figures():
    grids = (ImportedGrid("CMI_2022_M [2%]", "ours", Grid(20, 2000, np.full((90, 100), 0.013))),)
    scheme = scheme_on("S1PMA, CMI_2022_M [2%]", "S1PMA, CMI_2022_M [1%]", grids=grids)
    [warning] = [note for note in import_warnings(scheme).notes if "settle near 1.3%" in note.text]
    assert warning.warning and warning.text in [note.text for note in bridge(scheme).notes]
