"""A scheme's results as a script would see them, and the example's right answers."""

import json

import pytest

from models.analyses import export_results
from models.exports.json_export import json_bytes

_KEYS = ("basis", "group", "status", "year", "id")
_TOLERANCES = {"life_expectancy": {"abs": 0.002}, "member_values": {"rel": 5e-4}}
_ON_TOTALS = {"rel": 1e-4}


def json_of(scheme):
    return json_bytes(export_results(scheme, personal=True))


def tables_of(scheme):
    return json.loads(json_of(scheme))["tables"]


def assert_right_for_the_example(tables, example):
    for name, rows in json.loads((example / "expected.json").read_bytes())["tables"].items():
        keys = [key for key in _KEYS if key in rows[0]]
        found = {tuple(row[key] for key in keys): row for row in tables[name]}
        assert len(found) == len(tables[name]), f"{name} repeats a row"
        for row in rows:
            ours = found.pop(tuple(row[key] for key in keys))
            for column, right in row.items():
                wanted = pytest.approx(right, **_TOLERANCES.get(name, _ON_TOTALS)) if type(right) is float else right
                assert ours[column] == wanted, f"{name}, {column}: {ours} is not {row}"
        assert not found, f"{name} adds {found}"
