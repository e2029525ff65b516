import io
from dataclasses import replace

import openpyxl
import pytest

from models.analyses.postcodes.member_map import member_map
from models.analyses.postcodes.member_profile import member_profile
from models.analyses.postcodes.postcode_matching import postcode_matching
from models.engine.members.profile import profile
from models.exports.workbook import workbook_bytes
from models.files.directories.reading import read_directory
from models.files.opening import open_scheme

MEMBERS = """id,sex,status,date_of_birth,start_date,pension,postcode,deprivation_decile
id-a,M,pensioner,1958-01-01,2010-04-05,949,ls14ap,
id-b,M,pensioner,1958-01-01,2010-04-06,950,LS1 4AP,10
id-c,F,dependant,1958-01-01,2000-01-01,52000,LS1 4AP,
id-d,F,pensioner,1958-01-01,2013-01-01,2600,JE2 3AA,
id-e,M,pensioner,1949-12-31,1999-12-30,1000,75008 Paris,
id-f,M,pensioner,1950-01-01,2015-01-01,900,SW1A,
id-g,M,pensioner,1950-01-01,2015-01-01,824,,
id-h,M,pensioner,1950-01-01,2015-01-01,777,M1 1AE,
"""


@pytest.fixture
def scheme(tmp_path):
    (tmp_path / "members.csv").write_text(MEMBERS)
    (tmp_path / "lookup.csv").write_text("LS1 4AP,2\n")
    return replace(open_scheme(tmp_path / "members.csv"), directory=read_directory(tmp_path / "lookup.csv"))


def test_each_member_is_classed(scheme):
    found = profile(scheme.changed(postcodes={"unmatched_decile": 6}))
    assert found.rated_decile.tolist() == [2, 10, 9, 6, 6, 6, 6, 6]
    assert found.lifestyle.tolist() == [3, 0, 0, 1, 1, 1, 1, 1]
    assert found.size_band.tolist() == [0, 1, 3, 2, 1, 0, 0, 0]
    assert found.ill_health.nonzero()[0].tolist() == [1, 4]
    assert profile(scheme).default_decile == 2
    births = member_profile(scheme).table("profile_birth").frame
    assert dict(zip(births["class"], births["lives"], strict=True)) == {"1940s": 1, "1950s": 7, "All": 8}


def test_match_rates_and_reasons(scheme):
    result = postcode_matching(scheme)
    assert [figure.value for figure in result.figures] == pytest.approx([3 / 8, 53899 / 60000, 5])
    assert result.table("unmatched_postcodes").frame["reason"].tolist() == [
        "Crown Dependency",
        "Overseas, or not a UK postcode",
        "Only part of a postcode",
        "No postcode",
        "Full postcode, but no decile found",
    ]
    assert sum("Jersey, Guernsey and the Isle of Man" in note.text for note in result.notes) == 1


def test_the_map_places_members_and_the_workbook_identifies_nobody(scheme):
    places = member_map(scheme).blocks[0].data.frame.set_index("place")
    assert places.loc[["LS1", "M1", "All"], "pension"].tolist() == [53899, 777, 54676]
    results = [analysis(scheme) for analysis in (postcode_matching, member_profile, member_map)]
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes("Scheme", "", results)))
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    assert "LS" in cells
    assert not cells & {777, 52000, "id-h", "M1 1AE", "M1"}
