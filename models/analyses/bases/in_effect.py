"""A basis in words as it is really valued, for the scheme's own members."""

from functools import cached_property

from calc.statutory.orders import HIGHER_CAP, LOWER_CAP
from models.analyses.bases.basis_in_words import DATED, Line, basis_lines, benefit_lines, rule_in_words
from models.analyses.settings.idleness import idle_settings
from models.engine.valuation.settings_in_play import Reach
from models.formats import plain_percent
from models.scheme.basis import Basis
from models.scheme.benefits import Benefits
from models.scheme.compensation import FIRST_PRE_1997_INCREASE, INCREASE, SHARE_UNDER_PENSION_AGE, SPOUSES_SHARE
from models.scheme.scheme import Scheme

NOT_USED = "Not used"
_SPOUSES = Basis.setting("spouse_fraction").label
_ABOUT = (DATED, Basis.setting("kind").label, Basis.setting("source").label)
_IN_PAYMENT = "Compensation in payment"
_COMPENSATION = {
    Benefits.setting("share_under_pension_age").label: plain_percent(SHARE_UNDER_PENSION_AGE),
    _IN_PAYMENT: f"Rises {rule_in_words(INCREASE)} on service from 1997",
    "Compensation in deferment": (
        f"Rises with CPI (at most {plain_percent(HIGHER_CAP)} a year over the whole period, or"
        f" {plain_percent(LOWER_CAP)} on service from 2009)"
    ),
    Benefits.setting("increase_month").label: "January",
    _SPOUSES: f"{plain_percent(SPOUSES_SHARE)} of compensation",
    Basis.setting("actives_leave").label: "Yes",
}


def _compensation(basis: Basis) -> dict[str, str]:
    if not (basis.pre_1997_increases and basis.pre_1997_share):
        return _COMPENSATION
    part = "" if basis.pre_1997_share == 1 else f"{plain_percent(basis.pre_1997_share)} of that for "
    earlier = f"and from January {FIRST_PRE_1997_INCREASE} on {part}earlier service"
    return _COMPENSATION | {_IN_PAYMENT: f"{_COMPENSATION[_IN_PAYMENT]}, {earlier}"}


class InEffect:
    """Everything is by its label."""

    def __init__(self, scheme: Scheme, basis: Basis) -> None:
        self._basis, self._reach = basis, Reach.of(scheme, basis)
        self._replaced = _compensation(basis) if basis.compensation else {}
        # Whether each setting with no effect was chosen by somebody.
        self._idle = {
            setting.label: each.is_given
            for each in idle_settings(self._reach)
            if len(each.holder.place) < 2 and (setting := dict(each.holder.settings.declared()).get(each.key))
        }

    @cached_property
    def lines(self) -> list[Line]:
        """Without the defaults that have no effect. A nil spouse's pension stays, since it is why none is valued."""
        written = basis_lines(self._basis, self._reach.as_written)
        kept = [line for line in written if self._idle.get(line[0], True) or line[0] == _SPOUSES]
        return [*kept, *((label, text, "A rule of PPF compensation.") for label, text in self._replaced.items())]

    def says(self, label: str) -> str:
        """For an assumption that another basis states. This one may be using its default."""
        if label in self._replaced:
            return self._replaced[label]
        if label in self._idle:
            return NOT_USED
        basis, benefits = self._basis, self._reach.benefits
        for settings in (basis, basis.married, basis.decrements, benefits):
            for key, setting in settings.declared():
                if setting.label == label and key not in settings.overridden():
                    return setting.show(getattr(settings, key))
        return self._stated.get(label, NOT_USED)

    def differences(self, usual: "InEffect") -> dict[str, str]:
        """Only those that have an effect on one basis or the other."""
        labels = (label for label in self._stated | usual._stated if label not in _ABOUT)
        return {label: text for label in labels if (text := self.says(label)) != usual.says(label)}

    @cached_property
    def _stated(self) -> dict[str, str]:
        return {label: text for label, text, _ in (*self.lines, *benefit_lines(self._reach.as_written))}
