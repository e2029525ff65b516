"""What is each member's liability? Personal data, exported only on request."""

from functools import partial

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import bases_to_value
from models.engine.valuation.liabilities import value
from models.result import Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme

_ID = Column("id", "Id")


def member_values(scheme: Scheme, *, history: bool = False) -> Result:
    members, bases = scheme.members, bases_to_value(scheme.job, history)
    present = members.in_scheme(scheme.job.scheme.valuation_date)
    ids = members.frame["id"].to_numpy()[present]
    values = [value(scheme, basis).member_values(len(members))[present] for basis in bases]
    long = Table.of(
        "member_values",
        "Member values",
        (Column("basis", "Basis"), _ID, Column("liability", "Liability", formats.POUNDS)),
        {
            "basis": np.repeat(np.array([basis.name for basis in bases], dtype=object), len(ids)),
            "id": np.tile(ids, len(bases)),
            "liability": np.concatenate(values),
        },
        shown=Shown.JSON,
    )
    columns = [Column(f"basis_{place}", basis.name, formats.POUNDS) for place, basis in enumerate(bases)]
    data = {"id": ids, **{column.key: amounts for column, amounts in zip(columns, values, strict=True)}}
    wide = Table.of("members", "Each member's liability, by basis", [_ID, *columns], data, shown=Shown.WORKBOOK)
    warning = Note("Personal data: these figures identify members. Do not send them to trustees.", warning=True)
    return Result("Member values", (long, wide), notes=(warning,))


ANALYSIS = Analysis(member_values, order=1000, personal=True, with_history=partial(member_values, history=True))
