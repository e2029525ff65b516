from datetime import date

import pytest

from models.errors import InputError
from models.files.members import read_members
from models.scheme.groups import Group, assign_groups


@pytest.fixture
def places(tmp_path):
    path = tmp_path / "members.csv"
    path.write_text(
        "sex,date_of_birth,pension,Section\nM,1950-01-01,9999.99,Exec\nM,1955-01-01,10000,staff\nF,1960-01-01,0,\n"
    )

    def assign(*conditions):
        groups = tuple(Group.read({"name": str(place), "where": where}) for place, where in enumerate(conditions))
        return assign_groups(read_members(path), groups).tolist()

    return assign


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ({"sex": "m"}, [0, 0, 1]),
        ({"section": ["EXEC", "Staff"]}, [0, 0, 1]),
        ({"section": ""}, [1, 1, 0]),
        ({"sex": "M", "section": "staff"}, [1, 0, 1]),
        ({"pension": {"from": 0, "below": 10000}}, [0, 1, 0]),
        ({"pension": {"from": 10000}}, [1, 0, 1]),
        ({"date_of_birth": {"below": date(1955, 1, 1)}}, [0, 1, 1]),
    ],
)
def test_the_first_match_wins(places, where, expected):
    assert places(where, {}) == expected


@pytest.mark.parametrize(
    ("where", "words"), [({"status": "pensoner"}, '"pensioner"'), ({"secton": "Exec"}, '"Section"')]
)
def test_a_misspelling_does_not_quietly_pass_members_to_the_next_group(places, where, words):
    with pytest.raises(InputError, match=words):
        places(where, {})
