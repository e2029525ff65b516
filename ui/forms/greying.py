"""Greys the label of each setting that has no effect at present. The setting can still be edited."""

from models.analyses.settings.idleness import idle_settings
from models.engine.valuation.settings_in_play import Reach
from models.scheme.basis import Basis
from models.scheme.scheme import Scheme
from models.scheme.settings import Place
from ui.forms.form import Form
from ui.forms.settings_form import SettingsForm


class Greying:
    def __init__(self, scheme: Scheme, basis: Basis) -> None:
        idle = idle_settings(Reach.of(scheme, basis))
        self._reasons = {each.place: each.reason.because for each in idle}

    def apply(self, *forms: Form | SettingsForm, under: str | Place = ()) -> None:
        """`under` is the key, or the keys, that lead from the basis to the forms' settings."""
        within = (under,) if isinstance(under, str) else under
        for form in forms:
            for key, name in form.names.items():
                name.show_idle(self._reason((*within, key)))

    def _reason(self, place: Place) -> str:
        """Its own, or that of what it is part of."""
        return next((because for idle, because in self._reasons.items() if place[: len(idle)] == idle), "")
