"""Greys the label of each setting that has no effect at present. The setting can still be edited."""

from models.analyses.settings.idleness import idle_settings
from models.engine.valuation.settings_in_play import Reach
from models.scheme.basis import Basis
from models.scheme.scheme import Scheme
from ui.forms.form import Form
from ui.forms.settings_form import SettingsForm


class Greying:
    def __init__(self, scheme: Scheme, basis: Basis) -> None:
        idle = idle_settings(Reach.of(scheme, basis))
        self._reasons = {each.place: each.reason.because for each in idle}

    def apply(self, *forms: Form | SettingsForm, under: str = "") -> None:
        """`under` is the key of the basis that holds the forms' settings."""
        for form in forms:
            for key, name in form.names.items():
                name.show_idle(self._reasons.get((under, key) if under else (key,), ""))
