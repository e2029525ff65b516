"""Curves from look-alikes of the Bank's workbooks and from plain tables, and what a basis does with them."""

import tomllib
from datetime import date
from math import expm1

import numpy as np
import openpyxl
import pytest
import tomli_w

from models import api
from models.analyses.bases.curves import curves
from models.analyses.warnings.gathering import concerns
from models.engine.surplus.analysis_of_surplus import analyse
from models.engine.valuation.liabilities import value
from models.engine.valuation.sensitivities import shifted_liability
from models.errors import InputError
from models.exports.record import fingerprint, record
from models.files.archive import zipped
from models.files.curves import curve_sheets, read_curve
from models.files.job_file import job_to_toml, open_job, save_job
from models.files.project import open_project, save_project
from models.scheme.economy import inflation_of
from models.scheme.sections.curves import CurveImport
from models.scheme.sections.sensitivities import Sensitivities
from tests.models.analyses.benefits.making import ON, aged, scheme_of
from tests.models.analyses.simulated_period import BASIS, simulate

ROWS = [
    ["#VALUE!", None, 9.9, "Refresh", 9.9],
    [date(2025, 12, 30), 3, 3, 3, 3],
    [date(2025, 12, 31), "", 4, None, 5],
    [date(2026, 1, 1), "", "", "", ""],
    [date(2026, 1, 2), 6, 6, 6, 6],
]
ON_CPI = {"tranches": [{"name": "All", "increase": "cpi"}]}
WEDGE = {"cpi_wedge": 0.01, "cpi_wedge_changes": date(2030, 2, 1), "later_cpi_wedge": 0.001}


def bank_workbook(path, kind="nominal"):
    book = openpyxl.Workbook()
    book.active.title, book.active["A1"] = "info", "Invented figures"
    sheets = {
        "2. fwd curve": "forward curve",
        "3. spot, short end": "spot curve, short end",
        "4. spot curve": "spot curve",
    }
    for name, title in sheets.items():
        sheet, rows = book.create_sheet(name), ROWS if name[0] == "4" else [[date(2026, 1, 1), 1, 1, 1, 1]]
        for row in ([None, f"UK {kind} {title}"], [], ["Maturity"], ["years:", 0.5, 1, 1.5, 2], *rows):
            sheet.append(row)
        sheet["A3000"] = ""
    book.save(path)
    return path


def read(path, **keys):
    return read_curve(path.name, curve_sheets(path), CurveImport(name="Gilts", file=path.name, **keys), ON)


def plain(folder, text, **keys):
    (folder / "curve.csv").write_text(text, encoding="utf-8")
    return read(folder / "curve.csv", **keys)


@pytest.fixture
def bank(tmp_path):
    return bank_workbook(tmp_path / "bank.xlsx")


def opened(bank, entry=None, **basis):
    (bank.parent / "members.csv").write_text("id,sex,date_of_birth,status,pension\n1,M,1956-01-01,pensioner,1000\n")
    job = tomllib.loads(job_to_toml(scheme_of([aged(70)]).job).decode())
    job["scheme"]["members"], job["curves"] = "members.csv", [{"name": "Gilts", "file": bank.name, **(entry or {})}]
    job["bases"][0] |= basis
    (bank.parent / "job.toml").write_text(tomli_w.dumps(job))
    return open_job(bank.parent / "job.toml")


def warnings(scheme):
    return " ".join(each.note.text for each in concerns(scheme))


def test_a_holiday_takes_the_last_row_before_it_and_says_so(bank):
    curve = read(bank)
    assert dict(curve.points) == pytest.approx({1: expm1(0.04), 2: expm1(0.05)})
    assert (curve.day, curve.measure) == (date(2025, 12, 31), "nominal")
    assert "no rates for 1 January 2026" in curve.caution
    assert "valuation date" in curve.source
    assert "no rate at 1.5 years" in curve.source
    assert read(bank, date=date(2026, 1, 2)).caution == ""


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"date": date(2025, 12, 29)}, "run from 30 December 2025 to 2 January 2026"),
        ({"date": date(2026, 3, 31)}, "no rates for 31 March 2026"),
        ({"sheet": "2. fwd curve"}, '"2. fwd curve" has forward rates'),
        ({"sheet": "4 spot curve"}, 'Did you mean "4. spot curve"'),
        ({"compounding": "yearly"}, "for plain tables"),
        ({"measure": "real"}, "no curve of real yields"),
    ],
)
def test_a_refusal_names_the_entry_and_the_file(bank, keys, words):
    with pytest.raises(InputError, match=rf'\[\[curves\]\] "Gilts", {next(iter(keys))}: bank.xlsx: .*{words}'):
        opened(bank, keys, yield_curve="Gilts")


def test_the_measure_picks_a_workbook_from_the_zip(bank):
    real = bank_workbook(bank.with_name("real.xlsx"), "implied real")
    (path := bank.with_name("all.zip")).write_bytes(zipped({each.name: each.read_bytes() for each in (bank, real)}))
    assert read(path, measure="real").measure == "real"
    with pytest.raises(InputError, match="several spot curves"):
        read(path)


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("term,rate\n0.5,4\n30,4.5\n", {}),
        ("30,0.045\n0.5,0.04\n", {}),
        ("Our curve\n\nTenor,Spot\n6m,4%\n10y,\n30y,4.5%\nSource: invented\n", {}),
        ("Spot,Term (months)\n4,6\n4.5,360\n", {}),
        ("term,2025\n5.0E-01,4.0E+00\n3.0E+01,4.5E+00\n", {}),
        ("term;rate\n0,5;4,0\n30;4,5\n", {}),
        ("Term,0.5,30\nRate,4,4.5\n", {}),
        ("term,forward,spot\n0.5,1,4\n30,1,4.5\n", {}),
        ("term,real,nominal\n0.5,,4\n30,1,4.5\n", {"column": "Nominal"}),
        ("term,rate %\n0.5,0.04\n30,0.045\n", {"scale": "fraction"}),
    ],
)
def test_plain_tables(tmp_path, text, keys):
    assert plain(tmp_path, text, **keys).points == ((0.5, 0.04), (30, 0.045))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("term,real,nominal\n1,1,4\n2,1,4\n", '"real" and "nominal"'),
        ("term,forward rate\n1,4\n2,4\n", "has forward rates"),
        ("term,discount factor\n1,0.96\n2,0.92\n", "has discount factors"),
        ("term,rate\n1,0.1\n2,0.25\n", "percentages or fractions"),
        ("term,rate\n1,4\n1,5\n", "B3: The term 1 is given twice"),
        ("term,rate\n1,4\n2,four\n", "B3: .* not a number"),
        ("term,rate\n1,4\nten,5\n", "A3: .* not a term"),
        ("term,rate\nn/a,4\n2,5\n", "A2: .* not a term"),
        (",4\n2,5\n3,5\n", "A1: .* not a term"),
        ("term,rate\n1,400\n2,450\n", "B2: 400% is out of range"),
        ("name,town\nA,B\n", "No curve was found"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        plain(tmp_path, text)


@pytest.mark.parametrize(
    ("file", "keys", "published"),
    [
        ("glc_nominal_month_end_2016_2024.xlsx", {"date": "2023-03-31"}, [3.4063, 3.4781, 3.9168, 3.5701]),
        ("glc_nominal_current_month_2025_10.xlsx", {"date": "2025-10-09"}, [4.1227, 4.8086, 5.5885, 5.3904]),
        ("glc_real_current_month_2025_10.xlsx", {"date": "2025-10-09"}, [1.0463, 1.7203, 2.3671, 2.1547]),
        ("glc_inflation_current_month_2025_10.xlsx", {"date": "2025-10-09"}, [3.0764, 3.0883, 3.2213, 3.2357]),
        ("spot_2023_03_31.csv", {"column": "real", "compounding": "continuous"}, [-0.0576, -0.0375, 0.3474, 0.3346]),
    ],
)
def test_the_banks_own_figures(shared, file, keys, published):
    curve = read(shared / "data" / "curves" / file, **keys)
    assert 100 * np.log1p(curve.between([5, 10, 20, 40])) == pytest.approx(published, abs=5e-5)


def test_a_named_curve_is_valued_as_its_rates_and_stated_by_name(bank):
    scheme = opened(bank, yield_curve="gilts")
    typed = api.change_basis(scheme, yield_curve={1: expm1(0.04), 2: expm1(0.05)})
    assert value(scheme, scheme.job.headline).liability == pytest.approx(value(typed, typed.job.headline).liability)
    moved = [shifted_liability(each, Sensitivities(), "discount", 0.01) for each in (scheme, typed)]
    assert moved[0] == pytest.approx(moved[1])
    stated = dict(record(scheme).table("record_assumptions").frame.to_numpy())["Yield curve"]
    assert stated.startswith('"Gilts", at 31 December 2025. From bank.xlsx')
    assert curves(scheme).table("curves").frame["discount_forward"][:3].tolist() == pytest.approx(
        np.expm1([0.04, 0.06, 0.05])
    )
    assert api.change_basis(scheme, yield_curve="Gilts").job == scheme.job


def test_a_project_and_a_saved_job_carry_the_curve(bank):
    scheme, other = (opened(bank, {"date": day}, yield_curve="Gilts") for day in ("2026-01-01", "2026-01-02"))
    bank.unlink()
    save_job(scheme, bank.with_name("saved.toml"))
    save_project(scheme, bank.with_name("saved.lifebasis"))
    for again in (open_job(bank.with_name("saved.toml")), open_project(bank.with_name("saved.lifebasis"))):
        assert again.job == scheme.job
        assert fingerprint(again) == fingerprint(scheme) != fingerprint(other)


def test_a_curve_that_is_misused_unused_stale_or_unknown_is_named(bank):
    assert "nominal yields, where one of inflation" in warnings(opened(bank, rpi_curve="Gilts"))
    assert 'No basis uses the curve "Gilts"' in warnings(opened(bank))
    assert "applies it from the valuation date" in warnings(
        (scheme := opened(bank, yield_curve="Gilts")).changed(
            scheme=scheme.job.scheme.changed(valuation_date="2026-03-31")
        )
    )
    assert "real yields, where" in warnings(opened(bank_workbook(bank, "implied real"), yield_curve="Gilts"))
    assert "of RPI, not CPI" in warnings(opened(bank_workbook(bank, "implied inflation"), cpi_curve="Gilts"))
    with pytest.raises(InputError, match=r'"Only", yield_curve: There is no curve named "Gilt". Did you mean "Gilts"'):
        opened(bank, yield_curve="Gilt")


def test_the_wedge_changes_at_its_date_whenever_the_basis_was_adopted():
    scheme = scheme_of([aged(70)], ON_CPI, date=date(2027, 3, 1), rpi=0.03, **WEDGE)
    in_2030 = 0.03 - 0.01 * 31 / 365 - 0.001 * 334 / 365
    cpi = inflation_of(scheme.job.headline, "cpi").yearly(7)
    assert cpi == pytest.approx([0.02] * 4 + [in_2030, 0.029, 0.029], abs=2e-5)
    higher = api.change_basis(scheme, rpi=0.035)
    moved = shifted_liability(scheme, Sensitivities(), "inflation", 0.005)
    assert moved == pytest.approx(value(higher, higher.job.headline).liability)
    assert "the later wedge is not given" in warnings(api.change_basis(scheme, later_cpi_wedge=None))


def test_the_surplus_measures_a_wedge_from_each_valuation():
    scheme = simulate(200)
    basis = BASIS | {"rpi": 0.03, "benefits": ON_CPI} | WEDGE
    scheme = scheme.changed(bases=[basis])
    then = inflation_of(scheme.job.headline.seen_from(scheme.job.previous.date), "cpi")
    terms = np.arange(1.0, 130)
    spelt_out = basis | {"cpi_curve": dict(zip(terms.tolist(), then.spot(terms).tolist(), strict=True))}
    other = scheme.changed(bases=[spelt_out])
    wedged, plainly = (analyse(each, each.job.headline).moved for each in (scheme, other))
    assert wedged.opening.liability == pytest.approx(plainly.opening.liability)
    assert wedged.closing.liability == pytest.approx(plainly.closing.liability)
    assert wedged.closing.liability == pytest.approx(value(scheme, scheme.job.headline).liability, rel=1e-4)
