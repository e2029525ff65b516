"""Decides what the review workbook holds, and puts its sheets together."""

import math

from calc.dates import calendar_time
from calc.mortality.improvements import Flat, Improvement, Series92
from calc.progress import checkpoint
from models.analyses import starter_warning
from models.engine.experience.study import group_experience
from models.engine.rating.evidence import study_basis
from models.engine.rating.proposal import proposal
from models.exports.pack import valuation_title
from models.exports.record import record
from models.exports.review import blend
from models.exports.review.checks import Comparisons, Front
from models.exports.review.expectancies import rebuild_expectancies
from models.exports.review.experience import rebuild_experience
from models.exports.review.liabilities import rebuild_liabilities
from models.exports.review.money import Money
from models.exports.review.mortality import Factors, Rates
from models.exports.review.sheets import FIRST_ROW, Book, Sheet
from models.exports.review.specimens import AGES
from models.exports.workbook import styles
from models.result import Table
from models.scheme.basis import Basis
from models.scheme.job import assumption_of
from models.scheme.mortality.assumption import MULTIPLIER
from models.scheme.mortality.notation import in_words
from models.scheme.mortality.notation.writing import write_improvement
from models.scheme.scheme import Scheme

_LATEST_RETIREMENT = 100


def review_bytes(scheme: Scheme) -> bytes:
    job, basis = scheme.job, scheme.job.headline
    book = Book(job.scheme.name)
    front = Front(book, f'{valuation_title(scheme)}, on the basis "{basis.name}"')
    tables = _Tables(book, front, scheme)
    last_age = max(tables.ages[-1], _LATEST_RETIREMENT + math.ceil(job.benefits_of(basis).guarantee_years))
    money = Money(book, front, basis, last_age - tables.ages[0] + 3)
    rates = tables.rates(basis)
    checkpoint(0.1)
    topics = rebuild_expectancies(book, basis, job.scheme.valuation_date, rates, money)
    topics.append(rebuild_liabilities(book, scheme, rates, money))
    checkpoint(0.4)
    if job.study:
        topics += _study(book, scheme, rates if study_basis(job) is basis else tables.rates(study_basis(job)))
    for empty in [topic for topic in topics if not topic.failures]:
        topics.remove(empty)
        book.remove(empty.sheet)
    front.conclude(topics, starter_warning(scheme))
    checkpoint(0.6)
    return book.to_bytes([front.sheet, *(topic.sheet for topic in topics), _record(book, scheme)])


class _Tables:
    """The sheets of rates, which cover every age and year that a formula can ask for."""

    def __init__(self, book: Book, front: Front, scheme: Scheme) -> None:
        self._book, self._front, self._scheme = book, front, scheme
        self._factors: dict[Improvement, Factors] = {}
        job = scheme.job
        used = [scheme.mortality(b, each.name) for b in (job.headline, study_basis(job)) for each in job.groups_of(b)]
        studied = [int(group.cells.age.min()) - 1 for group in group_experience(scheme) if len(group.cells.age)]
        closing = [each.closing_age for each in used]
        youngest = max(0, min(int(min(AGES) - abs(job.headline.spouse_age_gap)) - 1, *studied, *closing))
        self.ages = range(youngest, max(closing) + 1)
        times = [calendar_time(job.scheme.valuation_date) - 1, *([job.study.start.year] if job.study else [])]
        for each in used:
            times += filter(None, (each.base_time, each.frozen_at, each.born_at and each.born_at + youngest))
        self._first_year = math.floor(min(times))

    def rates(self, basis: Basis) -> dict[str, Rates]:
        return {group.name: self._rates(basis, group.name) for group in self._scheme.job.groups_of(basis)}

    def _rates(self, basis: Basis, group: str) -> Rates:
        book, mortality, assumption = self._book, self._scheme.mortality(basis, group), assumption_of(basis, group)
        use = "" if basis is self._scheme.job.headline else ", for A/E and the blend"
        label = f'Multiplier: {group}, basis "{basis.name}"{use}'
        multipliers = [self._front.input(label, mortality.multiplier, MULTIPLIER)]
        multipliers += [self._front.input(f"{label}, from age {x:g}", each, MULTIPLIER) for x, each in mortality.bands]
        model = mortality.improvement
        if not isinstance(model, Flat | Series92) and model not in self._factors:
            title = f"Improvements: {write_improvement(assumption.improvement)}"
            self._factors[model] = Factors(book, model, title, self.ages, self._first_year)
        words = in_words(assumption, self._scheme.library)
        sheet = Sheet(book, book.numbered("Rates"), f'Rates: {group}, basis "{basis.name}"', words)
        return Rates(sheet, mortality, multipliers, self._factors.get(model), self.ages[0])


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
