"""A form for a section of the job that names a basis and one of its groups."""

from collections.abc import Sequence
from typing import Any

from models.qt.document import Document
from models.scheme.job import same_name
from models.scheme.settings import Settings
from ui.forms.settings_form import SectionForm


class GroupSectionForm(SectionForm):
    """Lists the groups of the section's basis. One that has gone stays listed, so that the form hides nothing."""

    def __init__(
        self, document: Document, section: str, settings: type[Settings], keys: Sequence[str] | None = None
    ) -> None:
        super().__init__(document, section, settings, keys, lists=("group",))

    def refresh(self) -> None:
        job, held = self._document.scheme.job, dict(self.values)
        choices: dict[Any, str] = {None: self._settings.setting("group").blank}
        choices |= {group.name: group.name for group in job.groups_of(job.basis(held["basis"]))}
        if held["group"] and not any(same_name(name, held["group"]) for name in choices):
            choices[held["group"]] = f"{held['group']} (not on this basis)"
        self.set_choices("group", choices)
        super().refresh()
