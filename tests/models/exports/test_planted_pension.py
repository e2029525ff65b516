"""A distinctive pension is planted in an invented scheme, and can't be got back from what trustees are given."""

from dataclasses import replace

import numpy as np
import pytest

from models.analyses.anonymity import personal_classes
from models.engine.valuation.liabilities import value
from models.exports import sections
from models.exports.disclosure import WITHHELD
from models.exports.sections import pack_results
from models.exports.word import export_word
from models.privacy import is_personal
from models.result import Table
from models.scheme.sections.blend import LIMITED
from tests.models.analyses.benefits.making import aged, members_of, scheme_of
from tests.models.exports.planting import numbers_in, numbers_printed, recoveries, words_in
from ui.report.pdf import report_pages

PENSIONS = 87_654, 61_234, 243_210
TITLES = ["Members", "Experience", "Postcodes", "Proposal", "Valuation", "Surplus", "Risk"]
DIED = {"date_of_death": "2024-06-30"}
# Each is the planted member, and those of the ordinary members who are left out or given tiny pensions.
PLANTS = {
    "alone in its status": (aged(50, "active"), lambda row: row["status"] == "active", None),
    "alone in its sex and group": (aged(70, sex="F"), lambda row: row["sex"] == "F", None),
    "the only pensioner": (aged(70), lambda row: row["status"] in ("pensioner", "dependant"), None),
    "99% of a large group": (aged(70, sex="F"), None, lambda row: row["sex"] == "F"),
    "99% of the scheme": (aged(70), None, lambda row: True),
    "the only death": (aged(80, **DIED), lambda row: "date_of_death" in row, None),
    "99% of the deaths": (aged(80, **DIED), None, lambda row: "date_of_death" in row),
}


def ordinary(seed):
    kinds = [aged(45, "active"), aged(55, "deferred"), aged(72), aged(80, "dependant"), aged(85, **DIED)]
    rows = [kind | {"sex": sex} for kind in kinds for sex in "MF" for _ in range(6)]
    sizes = np.random.default_rng(seed).uniform(2000, 6000, len(rows)) * (1, 2, 1.4)[seed]
    return [
        row | {"pension": round(size), "deprivation_decile": 1 + place % 3}
        for place, (row, size) in enumerate(zip(rows, sizes, strict=True))
    ]


def scheme_with(rows):
    """With a study, and last time's members, who had not yet died."""
    scheme = scheme_of(rows)
    job = scheme.job.changed(
        scheme=scheme.job.scheme.changed(assets=5e6),
        study={"start": "2023-01-01", "end": "2025-12-31"},
        previous={"date": "2023-01-01", "members": "last.csv"},
        surplus={"opening_assets": 4e6},
        risk={"simulations": 1000},
    )
    return replace(scheme, job=job, previous=members_of([row | {"date_of_death": ""} for row in rows]))


def planted(plant, seed, pension):
    member, is_out, is_tiny = PLANTS[plant]
    rows = [row for row in ordinary(seed) if not (is_out and is_out(row))]
    rows = [row | {"pension": row["pension"] / 500} if is_tiny and is_tiny(row) else row for row in rows]
    return scheme_with([member | {"pension": pension, "deprivation_decile": 1}, *rows])


def tables(results):
    return {block.name: block.frame for result in results for block in result.blocks if isinstance(block, Table)}


def packs_of(plant, titles=None):
    schemes = [planted(plant, seed, pension) for seed, pension in enumerate(PENSIONS)]
    return schemes, [pack_results(scheme, titles or TITLES) for scheme in schemes]


@pytest.mark.parametrize("plant", [plant for plant in PLANTS if plant != "99% of the scheme"])
def test_it_cannot_be_recovered(plant):
    schemes, results = packs_of(plant)
    packs, valuations = list(map(numbers_in, results)), [value(scheme, scheme.job.headline) for scheme in schemes]
    assert recoveries(packs, [each.liability for each in valuations]), "the total is there to be found"
    assert recoveries(packs, PENSIONS) == []
    if "death" in plant:
        surplus = tables(results[0])["surplus"].set_index("label")["amount"]
        assert surplus["Mortality"] == WITHHELD
        assert "surplus_steps" not in {block.name for result in results[0] for block in result.blocks}
    else:
        assert recoveries(packs, [each.member_values(len(schemes[0].members))[0] for each in valuations]) == []


@pytest.fixture
def printed(qapp, tmp_path):
    """The numbers in each PDF and then in each Word file, which add the record, axes and labels to the results."""

    def in_word(scheme, pack):
        export_word(scheme, pack, tmp_path / "r.docx")
        return words_in((tmp_path / "r.docx").read_bytes())

    def in_pdf(scheme, pack):
        return [text for page in report_pages(scheme, pack) for text in page.words]

    return lambda *made: [list(map(numbers_printed, map(read, *made))) for read in (in_pdf, in_word)]


@pytest.mark.parametrize("plant", ["99% of a large group", "the only death"])
def test_it_cannot_be_recovered_from_the_pdf_or_word(plant, printed):
    schemes, results = packs_of(plant)
    valuations = [value(scheme, scheme.job.headline) for scheme in schemes]
    own = [each.member_values(len(schemes[0].members))[0] for each in valuations]
    for packs in printed(schemes, results):
        assert recoveries(packs, [each.liability for each in valuations]), "the total is there to be found"
        assert recoveries(packs, PENSIONS) == []
        assert "death" in plant or recoveries(packs, own) == []


def test_without_the_rules_the_search_finds_it(monkeypatch, printed):
    monkeypatch.setattr(sections, "guarded", lambda name, result, personal: result)
    schemes, results = packs_of("99% of a large group", ["Members"])
    for packs in (list(map(numbers_in, results)), *printed(schemes, results)):
        assert recoveries(packs, PENSIONS)


def test_one_who_dominates_the_scheme_leaves_only_the_total_liability():
    results = pack_results(planted("99% of the scheme", 0, PENSIONS[0]), TITLES)
    found = tables(results)
    assert set(found["membership"]["pension"]) == {WITHHELD}
    *parts, total = found["headline_liabilities"]["liability"]
    assert set(parts) == {WITHHELD} and total > PENSIONS[0]
    assert "amount" not in found["risks_in_brief"]
    assert "payments_by_period" not in {block.name for result in results for block in result.blocks}
    words = " ".join(note.text for result in results for note in result.notes)
    assert "only for the whole scheme" in words
    assert "data imply" not in words and "The average deferred" not in words


def test_deaths_that_one_dominates_are_withheld_in_the_study_and_the_proposal():
    found = tables(pack_results(planted("99% of the deaths", 0, PENSIONS[0]), ["Experience", "Proposal"]))
    assert set(found["experience_by_amounts"]["ae_amounts"]) == {WITHHELD}
    assert found["blend"]["experience_used"].isna().all() and set(found["blend"]["experience_weight"]) == {0}
    weighted = planted("99% of the deaths", 0, PENSIONS[0]).changed(blend={"method": LIMITED})
    blend = tables(pack_results(weighted, ["Proposal"]))["blend"]
    assert set(blend["experience_used"]) == set(blend["experience_weight"]) == {WITHHELD}


def test_the_pyramid_does_not_give_back_a_withheld_age():
    def is_drawn(scheme):
        return "age_pyramid" in {block.name for each in pack_results(scheme, ["Members"]) for block in each.blocks}

    assert is_drawn(scheme_with(ordinary(0))) and not is_drawn(planted("alone in its status", 0, 9000))


def test_nothing_is_withheld_from_an_ordinary_scheme():
    found = tables(pack_results(scheme_with(ordinary(0))))
    assert {"membership", "experience_by_amounts", "surplus"} <= set(found)
    assert not [name for name, frame in found.items() if frame.isin([WITHHELD]).any(axis=None)]


def test_a_status_is_hidden_with_its_partner_and_a_sex_with_the_other():
    found = personal_classes(planted("alone in its status", 0, 9000))
    assert (found.statuses, found.not_retired) == ({"active", "deferred"}, False)
    found = personal_classes(planted("alone in its sex and group", 0, 9000))
    assert (found.statuses, found.by_sex, found.groups) == (set(), {"pensioner"}, {"Men", "Women"})


@pytest.mark.parametrize(
    ("amounts", "personal"),
    [
        ([], False),
        ([1, 1], True),
        ([1, 1, 1], False),
        ([75, 9, 8, 8], False),
        ([76, 8, 8, 8], True),
        ([46, 45, 9], True),
    ],
)
def test_the_rules(amounts, personal):
    assert is_personal(np.array(amounts, dtype=float)) is personal
