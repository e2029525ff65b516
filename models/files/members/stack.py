"""The members' rows as columns by field, before they are parsed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from calc.arrays import Flags, Floats, Ints
from models.files.members.column import RawColumn
from models.files.sheets.sheet import ORIGIN_1900


@dataclass(frozen=True, eq=False)
class Stack:
    """`others` are kept as text. `scales` turn amounts into pounds a year. `said` marks the rows that something other
    than the status column calls "deceased", "exited" or "dependant". `misshapen` rows are by their reason."""

    rows: Ints
    fields: Mapping[str, RawColumn]
    others: Mapping[str, RawColumn]
    date_origin: date = ORIGIN_1900
    scales: Mapping[str, Floats] = field(default_factory=dict)
    said: Mapping[str, Flags] = field(default_factory=dict)
    misshapen: Mapping[str, Flags] = field(default_factory=dict)

    def only(self, places: Ints) -> "Stack":
        return replace(
            self,
            rows=self.rows[places],
            fields={key: each.only(places) for key, each in self.fields.items()},
            others={key: each.only(places) for key, each in self.others.items()},
            scales={key: each[places] for key, each in self.scales.items()},
            said={key: each[places] for key, each in self.said.items()},
            misshapen={key: each[places] for key, each in self.misshapen.items()},
        )
