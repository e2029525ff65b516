"""The one page that a trustee must read."""

from models.analyses import starter_warning
from models.analyses.bases.role_notes import unusual_headline
from models.analyses.headline import headlines
from models.analyses.narrative import Answer, answers, sentences
from models.analyses.summary import summary
from models.analyses.warnings.warning_list import open_for_trustees
from models.engine.expectancy.bridge import stages
from models.engine.valuation.liabilities import value
from models.result import FEWEST_SHOWN, Note, Result, Shown
from models.scheme.scheme import Scheme

_TOO_FEW = (
    f"The scheme has fewer than {FEWEST_SHOWN} members, so its liability and funding level are personal data and are"
    " left out."
)


def front_page(scheme: Scheme, tables: answers.Tables) -> Result:
    """`tables` are those in the pack, so a section that is left out is not spoken of."""
    job = scheme.job
    valuation = value(scheme, job.headline)
    overall = summary(scheme)
    warnings = [Note(text, True) for text in (starter_warning(scheme), *open_for_trustees(scheme)) if text]
    if 0 < valuation.lives < FEWEST_SHOWN:
        return Result("Summary", notes=(Answer(_TOO_FEW, heading="Where the scheme stands"), *warnings))
    expenses = f" and includes {sentences.pounds(valuation.expenses)} for expenses" if valuation.expenses else ""
    basis = f'The liability is on the basis "{job.headline.name}"{expenses}.' if valuation.liability else ""
    basis = basis and f"{basis} {unusual_headline(job)}".strip()
    changes = list(filter(None, (answers.movement(scheme, tables), _against_basis(scheme))))
    passages = [
        ("Where the scheme stands", sentences.paragraph(answers.valuation(scheme, tables), basis)),
        *zip(("What has changed, and why", "The change of assumptions"), changes, strict=False),
        ("What is proposed, and what it costs", answers.proposal(scheme, tables)),
    ]
    lead = (Answer(text, heading=heading) for heading, text in passages if text)
    warnings += [note for note in overall.notes_for(Shown.WORKBOOK) if note.warning]
    rounding = Note("Figures are rounded, so may not add up exactly.")
    return Result("Summary", figures=overall.figures, notes=(*lead, *warnings, rounding))


def _against_basis(scheme: Scheme) -> str:
    old, new = scheme.job.comparison, scheme.job.headline
    if old is None:
        return ""
    *_, new_mortality = stages(scheme, old, new).after.values()
    start, between, end = (value(scheme, basis).liability for basis in (old, new_mortality, new))
    changes = {key: headline.change for key, headline in headlines(scheme).items()}
    years = {who: change for sex, who in answers.PEOPLE.items() if (change := changes.get(sex)) is not None}
    return sentences.against_basis(old.name, years, between - start, end - between)
