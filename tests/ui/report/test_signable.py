"""The report says only what the user did, agrees with itself, and is short."""

import re

import pytest

from models import api
from models.analyses.narrative import Answer, Blank, Commentary
from models.demo import demo_scheme
from models.errors import InputError
from models.exports.glossary import glossary
from models.exports.record import record
from models.exports.sections import appendix_titles, pack_results, section_titles
from models.exports.signature import signed
from models.result import Table
from ui.report.front import Cover
from ui.report.layout import lay_out

COSTLY = ("Risk", "Trends", "Own trend", "Postcodes")
ADVICE = "Adopt the proposal. Check it again in [2029].\n\nGive it time."


def quick(scheme):
    return pack_results(scheme, [title for title in section_titles(scheme) if title not in COSTLY])


def words_of(results):
    found = []
    for result in results:
        found += [note.text for note in result.notes]
        found += [f"{each.label} {each.format.show(each.value)} {each.detail}" for each in result.figures]
        found += [f"{b.title} {b.note} {b.frame.to_csv()}" for b in result.blocks if isinstance(b, Table)]
    return " ".join(found)


@pytest.fixture(scope="module")
def demo():
    scheme = demo_scheme(1500).changed(report={"recommendation": ADVICE})
    return quick(scheme)


@pytest.fixture
def bare(example):
    return api.load(example.parent / "messy" / "admin-extract.xlsx")


def test_the_main_report_has_twelve_pages_at_most_and_the_decision_has_one(demo, qapp):
    main = [result for result in demo if not result.is_appendix]
    assert [result.title for result in main] == [
        *("Summary", "Purpose", "Members", "Assumptions", "Life expectancy", "Experience", "Proposal", "Valuation"),
        *("Surplus", "Funding code", "Solvency", "Contributions", "Signature"),
    ]
    pages = [" ".join(page.words) for page in lay_out(Cover("Scheme", "Valuation"), main)]
    assert next(number for number, page in enumerate(pages, 1) if "Qualification" in page) <= 12
    for part in ("Technical provisions", "Low dependency", "has changed", "contributions needed", "Proposed"):
        assert part in pages[2]
    assert "Give it time." in pages[2]
    assert Commentary(ADVICE, heading="The actuary's recommendation") in demo[0].notes


def test_each_quantity_has_one_figure_or_is_reconciled(demo):
    tables = {block.name: block for result in demo for block in result.blocks if isinstance(block, Table)}
    text = " ".join(note.text for result in demo for note in result.notes)

    def cell(name, row, key):
        frame = tables[name].frame
        return frame[frame.iloc[:, 0].str.startswith(row)][key].iloc[0]

    def agree(pattern, unit, *cells):
        """Wherever the words give it, it is each table's figure, to the places given."""
        said = re.findall(pattern.replace("#", r"([\d,]+(?:\.\d+)?)"), text)
        assert said
        assert cells == pytest.approx([cells[0]] * len(cells))
        for each in said:
            assert each == f"{abs(cells[0]) / unit:,.{len(each.partition('.')[2])}f}"

    def on_basis(role, key):
        return cell("positions", role, key), cell("funding", role, key)

    liability = cell("headline_liabilities", "All", "liability"), cell("proposal_cost", "Headline", "liability")
    agree("earned so far, are £#m", 1e6, *on_basis("Technical", "liability"), *liability)
    closing = cell("surplus", "Surplus at this", "amount")
    agree("of them, which leaves a \\w+ of £#m", 1e6, *on_basis("Technical", "surplus"), closing)
    agree("cover #% of them", 0.01, *on_basis("Technical", "funding_level"))
    agree("low dependency basis the liability is £#m", 1e6, *on_basis("Low", "liability"))
    winding_up = cell("solvency", "Solvency", "liability"), cell("solvency_cover", "All", "liability")
    agree("an estimated £#m", 1e6, *on_basis("Solvency", "liability"), *winding_up)
    agree("scheme has # members", 1, cell("membership", "All", "lives"), cell("headline_liabilities", "All", "lives"))

    men = next(column.key for column in tables["bridge_now"].columns if column.label == "Men")
    then, time, *_, now = tables["bridge_now"].frame[men]
    current = cell("headline_life_expectancy", "Men", "now_65"), cell("current_and_proposed", "Men", "current_years")
    agree("man of 65 can expect another # years and", 1, now, *current)
    agree("it gave # and", 1, then)
    agree("gives # years for a man", 1, then + time)

    (chart,) = (block.data for result in demo for block in result.blocks if block.name == "bridge_pounds")
    start, *steps, other, end = chart.frame["amount"]
    financial, demographic = (cell("surplus", f"Change of {each}", "amount") for each in ("financial", "demographic"))
    for cause, amount in {
        "those assumptions": sum(steps),
        "the rest": other,
        "financial assumptions": financial,
    }.items():
        agree(f"{cause} \\w+ the liability by £#m", 1e6, amount)
    agree("in either order they \\w+ the liability by £#m", 1e6, start - end, financial + demographic)
    agree("£#m from changes of assumptions", 1e6, financial + demographic)
    assert "time is nil" not in chart.note


def test_straight_after_an_import_the_report_claims_nothing(bare):
    results = [*quick(bare), record(bare)]
    said = words_of(results).casefold()
    for claim in ("propos", "adopted", "entered by the user", "technical provisions, which", "recommend", "complies"):
        assert claim not in said
    assert set(results[3].table("assumptions_in_brief").frame["source"]) == {"Placeholder"}
    assert "charted_by_year" in {block.name for block in results[4].blocks}
    assert "Proposal" in appendix_titles(bare)
    assert "Proposal" in section_titles(bare.changed(blend={}))
    asked = bare.changed(report={"sections": ["Summary"], "appendices": ["proposal"]})
    assert pack_results(asked)[1].title == "Proposal"


def test_a_section_that_the_data_cannot_support_is_left_out(bare, tmp_path):
    short = bare.changed(study=bare.job.study.changed(start=bare.job.study.end.replace(day=1)))
    assert "Experience" not in section_titles(short)
    assert '"Experience"' in words_of(pack_results(short, ["Purpose"]))

    bare.members.frame[["id", "sex", "date_of_birth"]].to_csv(tmp_path / "unpaid.csv", index=False)
    unpaid = api.load(tmp_path / "unpaid.csv")
    assert {"Valuation", "Risk", "Trends"}.isdisjoint(section_titles(unpaid))
    front, *others = pack_results(unpaid)
    assert not re.search("£|average_pension", words_of(others))
    assert all(note.warning for note in front.notes if "£" in note.text)


def test_commentary_closes_its_section_unaltered_and_an_unknown_title_is_refused(bare):
    members = pack_results(bare.changed(report={"commentary": {"members": ADVICE}}), ["Members"])[1]
    assert members.notes[-1] == Commentary(ADVICE, heading="The actuary's commentary")
    with pytest.raises(InputError, match=r'commentary.*"Membres".*Members'):
        pack_results(bare.changed(report={"commentary": {"Membres": ADVICE}}), [])


def test_the_signature_is_filled_in_only_while_the_valuation_is_as_signed(bare):
    def block(scheme):
        notes = pack_results(scheme, ["Signature"])[1].notes
        return [note.text for note in notes if isinstance(note, Blank)], notes

    blanks, (place, *_) = block(bare.changed(bases=[bare.job.headline.changed(starter=False)]))
    assert blanks == ["Signature", "Name", "Firm", "Date", "Qualification"]
    assert isinstance(place, Answer) and place.text.startswith("[Place for the certificate")
    done = signed(bare.changed(report={"certificate": "Our words."}), "The actuary", bare.job.scheme.valuation_date)
    blanks, (certificate, signer, *_) = block(done)
    assert blanks == ["Signature", "Firm", "Qualification"]
    assert (certificate.text, signer.text) == ("Our words.", "Name: The actuary\nDate: 31 December 2025")
    blanks, notes = block(done.changed(scheme=done.job.scheme.changed(assets=1e6)))
    assert "Name" in blanks and any(note.warning for note in notes)


def test_the_first_page_says_that_the_contributions_leave_out_the_proposal(demo):
    assert "The contributions above do not allow for the proposal." in words_of(demo[:1])
    assert "overrides" not in words_of(demo[:1])


def test_the_record_claims_only_the_checks_and_methods_that_the_data_allow(bare, tmp_path):
    def checks(scheme):
        return dict(record(scheme).table("record_checks").frame.to_numpy())

    assert "Nil pension" in checks(bare)["Sought and not found"]
    assert "postcode" in checks(bare)["Not checked, for want of the data"]
    assert checks(bare)["Warnings still open"].startswith("1,")

    bare.members.frame[["id", "sex", "date_of_birth", "date_of_death"]].to_csv(tmp_path / "unpaid.csv", index=False)
    unpaid = api.load(tmp_path / "unpaid.csv").changed(study=bare.job.study)
    assert "Nil pension" not in checks(unpaid)["Sought and not found"]
    said = words_of([*pack_results(unpaid)[1:], record(unpaid)]).casefold()
    for claim in ("amounts of pension", "discount", "liabilit", "technical provisions", "results of a valuation"):
        assert claim not in said


def test_the_record_repeats_no_ratio_that_the_report_may_withhold(bare):
    assert "%" not in record(bare).table("record_limitations").frame.to_csv()


def test_the_glossary_explains_the_terms_of_the_decision(demo):
    terms = {"Technical provisions", "Low dependency", "Solvency", "Section 179", "Relevant date", "GMP", "Tranche"}
    assert terms <= set(glossary(words_of(demo)))
