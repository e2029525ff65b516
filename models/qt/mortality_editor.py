"""Edits to a basis's mortality, with the improvements linked across groups until the user unlinks them."""

from collections.abc import Callable, Mapping

from models import formats
from models.qt.document import Document
from models.scheme.basis import Basis
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality_edits import improve_alike, set_mortality, share_improvements
from models.scheme.scheme import Scheme


class MortalityEditor:
    def __init__(self, document: Document, basis: Callable[[], Basis]) -> None:
        self.document, self.basis = document, basis

    @property
    def is_linked(self) -> bool:
        """Groups whose improvements already differ are not linked, or one edit would wipe out the difference."""
        return self.document.links_improvements and improve_alike(self.basis().mortality.values())

    def with_changes(self, changes: Mapping[str, Assumption]) -> Scheme:
        # Nor do they become linked by passing through the same value.
        self.document.links_improvements = linked = self.is_linked
        return set_mortality(self.document.scheme, self.basis().name, changes, linked=linked)

    def change(self, what: str, changes: Mapping[str, Assumption]) -> None:
        self.document.apply(f"Change {what} of {formats.listed(changes)}", self.with_changes(changes))

    def set_linked(self, linked: bool, source: str) -> None:
        """Linking gives every group the improvements of the `source` group."""
        self.document.links_improvements = linked
        if linked:
            scheme, basis = self.document.scheme, self.basis()
            shared = share_improvements(scheme, basis.name, source, basis.mortality)
            self.document.apply(f"Give every group the improvements of {source}", shared)
