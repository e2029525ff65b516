"""The same improvements for the other sex, so that one choice can serve every group."""

import re

from calc.caching import cached
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import ApciImprovement, ImprovementModel, TableImprovement
from models.scheme.table_names import sex_of_table

_PAIRS = ({"M": "M", "F": "F"}, {"M": "Male", "F": "Female"}, {"M": "Males", "F": "Females"})
_WORDS = {word.upper(): (sex, pair) for pair in _PAIRS for sex, word in pair.items()}
_SEX_WORD = re.compile(rf"(?<![A-Z])(?:{'|'.join(_WORDS)})(?![A-Z])", re.IGNORECASE)


def sex_of(assumption: Assumption) -> str | None:
    """That of its improvements, or else of its table."""
    model = assumption.improvement
    if isinstance(model, ApciImprovement):
        return model.sex
    if isinstance(model, TableImprovement) and (found := _SEX_WORD.search(model.name)):
        return _WORDS[found[0].upper()][0]
    return sex_of_table(assumption.table)


@cached(64)
def for_sex(model: ImprovementModel, sex: str) -> ImprovementModel:
    if isinstance(model, ApciImprovement):
        return model.changed(sex=sex)
    if isinstance(model, TableImprovement):
        return model.changed(name=_SEX_WORD.sub(lambda found: _WORDS[found[0].upper()][1][sex], model.name, count=1))
    return model
