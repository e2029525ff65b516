from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from models.errors import InputError
from models.files.column_kinds import money_columns
from models.files.job_file import open_job
from models.scheme.contracted_out import set_up_contracted_out
from models.scheme.entitlements import supplied_amounts
from models.scheme.service_periods import periods_named

UK = Path(__file__).parents[2] / "data" / "uk-scheme"
SPELLINGS = {
    (0,): ["Pre 88 GMP", "pre88_gmp", "GMPPRE88", "GMP before 6/4/1988", "GMP 78-88", "Pre-1988 GMP (weekly)"],
    (1,): ["GMP_post88", "Post88GMP", "GMP 88-97", "GMP from 6 April 1988", "PST88 GMP", "Post 88 GMP at 31/03/2026"],
    (0, 1): ["GMP", "Total GMP", "Guaranteed minimum pension", "Pre 97 GMP"],
    (2,): ["XS pre97", "Pre-97 excess", "pre97xs", "Pre 97 non-GMP", "Excess over GMP to 5/4/97"],
    (0, 1, 2): ["Pre 97", "Pre 1997 pension incl GMP", "Pre 97 at 31/03/2026"],
    (3,): ["97-05", "1997-2005", "Post97Pre05", "pen_9705", "06/04/1997 to 05/04/2005", "97 to 05 (LPI 5%)"],
    (4,): ["05-09", "2005-09", "Post 05 pre 09", "P0509"],
    (5,): ["Post 2009", "post09", "2009+", "From April 2009", "Post 6.4.09"],
    (3, 4, 5): ["Post 97"],
    (2, 3, 4, 5): ["Excess", "Non GMP"],
    (): [
        "Spouse pre 88 GMP",
        "WGMP",
        "Pre 97 lump sum",
        "Pension 2009",
        "Post 2006",
        "GMP at 65",
        "Pre 88 excess",
        "97-06",
    ],
}


@pytest.mark.parametrize(("periods", "headings"), SPELLINGS.items())
def test_headings_name_their_periods(periods, headings):
    assert {each: tuple(periods_named(each) or ()) for each in headings} == dict.fromkeys(headings, periods)


def set_up(scheme):
    return set_up_contracted_out(scheme, money_columns(scheme.members))


TRUE = np.random.default_rng(1).uniform(300, 3000, (6, 40)).round(2)
TRUE[:2] = (TRUE[:2] / 52).round(2) * 52
TRUE[3:, :8] = 0
A, B, C, D, E, F = TRUE
NIL, WHOLE = 0 * A, TRUE.sum(axis=0)


def from_columns(folder, columns, pension=WHOLE):
    people = {"id": [f"m{n}" for n in range(40)], "sex": "M", "date_of_birth": "1950-01-01", "status": "pensioner"}
    pd.DataFrame({**people, "pension": pension, **columns}).round(2).to_csv(folder / "members.csv", index=False)
    (folder / "job.toml").write_text((UK / "valuation.toml").read_text().split("[scheme.reading]")[0] + JOB)
    return open_job(folder / "job.toml")


JOB = """
[scheme.columns]
pension = "pension"
[[groups]]
name = "All"
[[bases]]
name = "Funding"
date = 2026-03-31
discount = 0.05
mortality = { All = "S1PMA" }
"""
GMPS, LATER = {"Pre 88 GMP": A, "GMP_post88": B}, {"97-05": D, "05-09": E, "Post 2009": F}
LAYOUTS = {
    "add up": (GMPS | {"XS pre97": C} | LATER, TRUE, "add up"),
    "a rest": (GMPS | LATER, TRUE, "statutory minimum"),
    "weekly": ({"Pre 88 GMP weekly": A / 52, "Post 88 GMP pw": B / 52} | LATER, TRUE, "statutory minimum"),
    "a total too": (GMPS | {"Total GMP": A + B} | LATER, TRUE, 'including other columns: "Total GMP"'),
    "only a total": ({"GMP": A + B} | LATER, [NIL, A + B, C, D, E, F], 'rules of "Post-88 GMP"'),
    "total and one": ({"Total GMP": A + B, "Pre 88 GMP": A, "XS pre97": C} | LATER, TRUE, "Total GMP"),
    "total, one and a rest": ({"Total GMP": A + B, "Pre 88 GMP": A} | LATER, [NIL, A + B, C, D, E, F], "no tranche"),
    "GMP within": (GMPS | {"Pre 97": A + B + C} | LATER, TRUE, 'including other columns: "Pre 97"'),
    "GMP apart": (GMPS | {"Pre 97": C} | LATER, TRUE, "add up"),
    "GMP apart, and a rest": (GMPS | {"Pre 97": C, "97-05": D, "05-09": E}, TRUE, '"Pre 97" was taken not to include'),
    "post 97": (GMPS | {"Pre 97 XS": C, "Post 97": D + E + F}, [A, B, C, D + E + F, NIL, NIL], "may hold"),
    "each from": (GMPS | {"Pre 97 XS": C, "Post 97": D, "Post 05": E, "Post 09": F}, TRUE, "add up"),
    "two dates": ({"Pre 88 GMP old": A / 2} | GMPS | {"XS pre97": C} | LATER, TRUE, 'no tranche: "Pre 88 GMP old"'),
    "nothing": ({}, [NIL, NIL, NIL, WHOLE, NIL, NIL], "No GMP was found"),
}


@pytest.mark.parametrize(("columns", "expected", "said"), LAYOUTS.values(), ids=LAYOUTS)
def test_each_layout_gives_the_true_split(tmp_path, columns, expected, said):
    done = set_up(from_columns(tmp_path, columns))
    amounts = supplied_amounts(done.scheme.members, done.scheme.job.benefits.tranches, date(2026, 3, 31))
    assert amounts == pytest.approx(np.array(expected), abs=0.02)
    assert said in " ".join(done.checks)


def test_a_weekly_gmp_that_does_not_say_so_is_doubted(tmp_path):
    done = set_up(from_columns(tmp_path, {"Pre 88 GMP": A / 52, "Post 88 GMP": B / 52} | LATER))
    assert "may be weekly" in " ".join(done.checks)


def test_columns_that_exceed_a_pension_are_refused_by_row(tmp_path):
    with pytest.raises(InputError, match=r"Nothing was changed.*Pre 88 GMP.*row 2 "):
        set_up(from_columns(tmp_path, GMPS | LATER, np.append(A[0], WHOLE[1:])))


def test_the_example_scheme():
    tranches = set_up(open_job(UK / "valuation.toml")).scheme.job.benefits.tranches
    assert [each.column for each in tranches] == ["pre88_gmp", "post88_gmp", None, None, None, "post09"]
    assert [each.name for each in tranches if each.takes_the_rest] == ["The rest"]
    assert [each.commutable for each in tranches] == [False] * 2 + [True] * 4
    assert [each.before_1997 for each in tranches] == [True] * 3 + [False] * 3
