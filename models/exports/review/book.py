"""Decides what the review workbook holds, and puts its sheets together."""

import math

from calc.progress import checkpoint
from models.engine.rating.evidence import study_basis
from models.engine.rating.proposal import proposal
from models.engine.valuation.liabilities import value
from models.exports.draft import draft_reasons
from models.exports.pack import valuation_title
from models.exports.record import record
from models.exports.review import blend
from models.exports.review.checks import Comparisons, Front
from models.exports.review.expectancies import rebuild_expectancies
from models.exports.review.experience import rebuild_experience
from models.exports.review.liabilities import rebuild_liabilities
from models.exports.review.money import Money
from models.exports.review.mortality import Rates
from models.exports.review.payments import flows_of
from models.exports.review.sheets import FIRST_ROW, Book, Sheet
from models.exports.review.tables import Tables
from models.exports.review.total import rebuild_total
from models.exports.workbook import styles
from models.result import Table
from models.scheme.scheme import Scheme

_LATEST_RETIREMENT = 100


def review_bytes(scheme: Scheme) -> bytes:
    job, basis = scheme.job, scheme.job.headline
    doubts = draft_reasons(scheme)
    book = Book(job.scheme.name, is_draft=bool(doubts))
    front = Front(book, f'{valuation_title(scheme)}, on the basis "{basis.name}"')
    tables, valuation = Tables(book, front, scheme), value(scheme, basis)
    flows = flows_of(valuation)
    last_age = max(tables.ages[-1], _LATEST_RETIREMENT + math.ceil(job.benefits_of(basis).guarantee_years))
    money = Money(book, front, basis, max([last_age - tables.ages[0] + 3, *(len(flow.paid) for flow in flows)]))
    rates = tables.by_group
    checkpoint(0.1)
    whole, expenses = rebuild_total(book, front, scheme, valuation, flows, money)
    topics = [whole, *rebuild_expectancies(book, basis, job.scheme.valuation_date, rates, money)]
    topics.append(rebuild_liabilities(book, scheme, rates, money, expenses, tables))
    checkpoint(0.4)
    if job.study:
        topics += _study(book, scheme, rates if study_basis(job) is basis else tables.rates(study_basis(job)))
    for empty in [topic for topic in topics if not topic.failures]:
        topics.remove(empty)
        book.remove(empty.sheet)
    front.conclude(topics, "\n".join(doubts))
    checkpoint(0.6)
    return book.to_bytes([front.sheet, *(topic.sheet for topic in topics), _record(book, scheme)])


def _study(book: Book, scheme: Scheme, rates: dict[str, Rates]) -> list[Comparisons]:
    about = (
        f'Expected deaths are on the basis "{study_basis(scheme.job).name}", from the Exposure sheets. The experience'
        " multiplier has no closed form, so its formula is the program's figure times A/E at that figure: the two agree"
        " only if it makes A equal E."
    )
    experience, blended = Comparisons(book, "Experience", about), Comparisons(book, "Blend", blend.ABOUT)
    proposed = proposal(scheme)
    for row in proposed.rows if proposed else ():
        checkpoint()
        studied = rebuild_experience(book, experience, row.evidence.studied, rates[row.group])
        blend.rebuild_blend(blended, row, studied, rates[row.group].multiplier)
    return [experience, blended]


def _record(book: Book, scheme: Scheme) -> Sheet:
    found = record(scheme)
    sheet = Sheet(book, "Record", found.title, " ".join(note.text for note in found.notes), (34, 100))
    row = FIRST_ROW
    for table in found.blocks:
        assert isinstance(table, Table)
        sheet.paragraph(row, table.title, styles.SECTION)
        for item, detail in table.frame.itertuples(index=False):
            row += 1
            sheet.label(row, 1, item)
            sheet.label(row, 2, detail)
        if table.note:
            row += 1
            sheet.paragraph(row, table.note, styles.NOTE)
        row += 2
    return sheet
