"""Where does the scheme stand?"""

from dataclasses import replace

from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import role_notes, unusual_headline
from models.analyses.headline import Headline, headlines
from models.engine.valuation.liabilities import value
from models.result import FEWEST_SHOWN, Figure, Note, Result, Shown
from models.scheme.scheme import Scheme


def summary(scheme: Scheme) -> Result:
    job = scheme.job
    valuation = value(scheme, job.headline)
    found = headlines(scheme)
    key = {name: _with_comparison(scheme, headline) for name, headline in found.items()}
    money = key["liability"].format
    figures = [key.pop("liability")]
    funding = key.pop("funding_level")
    if job.scheme.assets is not None:
        surplus = job.scheme.assets - valuation.liability
        figures.append(Figure("Assets", job.scheme.assets, money))
        figures.append(Figure("Surplus" if surplus >= 0 else "Deficit", abs(surplus), money))
        figures.append(funding)
    figures += [
        *key.values(),
        Figure("Members", valuation.lives, formats.COUNT, detail="In the scheme at the valuation date"),
        Figure("Duration", valuation.duration, formats.ONE_PLACE, "years", "The average time until payment, by value"),
    ]
    on = formats.long_date(job.scheme.valuation_date)
    rests_on = f'Figures are at {on}, on the basis "{job.headline.name}". {unusual_headline(job)}'
    notes = [Note(rests_on.strip(), shown=Shown.TO_READERS), *role_notes(job)]
    if 0 < valuation.lives < FEWEST_SHOWN:
        notes.append(Note("With so few members, even the totals are personal data.", True, Shown.WORKBOOK))
    if extra := valuation.for_equalisation:
        text = f"The liability includes {money.show(extra)} for GMP equalisation, without arrears."
        notes.append(Note(text, shown=Shown.TO_READERS))
    if expenses := valuation.expenses:
        notes.append(Note(f"The liability includes {money.show(expenses)} for expenses.", shown=Shown.TO_READERS))
    return Result("Summary", figures=tuple(f for f in figures if f.value is not None), notes=tuple(notes))


def _with_comparison(scheme: Scheme, headline: Headline) -> Figure:
    figure, comparison = headline.figure, scheme.job.comparison
    if comparison is None or headline.before is None:
        return figure
    before = f"{figure.format.show(headline.before)} {figure.unit}".strip()
    details = (figure.detail, f'{before} on the basis "{comparison.name}"')
    return replace(figure, detail="; ".join(filter(None, details)))


ANALYSIS = Analysis(summary, order=0)
