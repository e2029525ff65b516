"""What is each deferred member's transfer value? Personal data, exported only on request."""

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.transfers.transfer_notes import is_asked_for, value_notes
from models.analyses.transfers.transfer_totals import piece_name
from models.engine.transfers.values import reduction_of, transfer_basis, transfer_values
from models.result import Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme

_ID, _VALUE = Column("id", "Id"), Column("value", "Transfer value", formats.PENCE)


def transfer_list(scheme: Scheme) -> Result:
    found, reduction = transfer_values(scheme, transfer_basis(scheme.job)), reduction_of(scheme)
    ids = scheme.members.frame["id"].to_numpy()[found.positions]
    columns, data = [_ID, _VALUE], {"id": ids, "value": found.totals}
    if reduction is not None:
        columns.append(Column("reduced", "Reduced for underfunding", formats.PENCE))
        data["reduced"] = found.totals * (1 - reduction)
    names = np.array([piece_name(piece) for piece in found.pieces], dtype=object)
    values = np.array(list(found.pieces.values())).reshape(len(names), len(ids))
    for place, name in enumerate(names):
        columns.append(Column(f"part_{place}", name, formats.PENCE, "unreduced", shown=Shown.WORKBOOK))
        data[columns[-1].key] = values[place]
    exported = Shown.WORKBOOK | Shown.JSON
    wide = Table.of("transfer_values", "Each deferred member's transfer value", columns, data, shown=exported)
    member, piece = np.nonzero(values.T)
    parts = {"id": ids[member], "part": names[piece], "value": values[piece, member]}
    long = Table.of("transfer_parts", "By tranche", (_ID, Column("part", "Part"), _VALUE), parts, shown=Shown.JSON)
    warning = Note("Personal data: these figures identify members. Do not send them to trustees.", warning=True)
    return Result("Transfers", (wide, long), notes=(warning, *value_notes(scheme)))


ANALYSIS = Analysis(transfer_list, order=1001, applies=is_asked_for, personal=True)
