"""Which statutory rates are in use, where are they from, and how far do they run?"""

from collections.abc import Iterator, Mapping
from itertools import groupby

from models import formats
from models.result import Column, Note, Result, Table
from models.scheme.scheme import Scheme
from models.scheme.statutory_tables import shipped_tables, statutory_tables

_YEARLY = (
    Column("year", "Year", formats.WHOLE),
    Column("september", "September's inflation", formats.PERCENT),
    Column("section_148", "Section 148 order", formats.PERCENT),
    Column("added", "Entered by you"),
)
_FIXED = (
    Column("from", "Left from"),
    Column("to", "Left by"),
    Column("rate", "Rate", formats.RATE, "a year"),
    Column("source", "Source"),
)


def statutory_rates(scheme: Scheme) -> Result:
    tables, shipped = statutory_tables(scheme.job.statutory), shipped_tables()
    series = {
        "Inflation": (tables.september_inflation, shipped.september_inflation),
        "Section 148": (tables.section_148, shipped.section_148),
    }
    rows = [
        {
            "year": year,
            "september": tables.september_inflation.get(year),
            "section_148": tables.section_148.get(year),
            "added": ", ".join(name for name, (used, own) in series.items() if used.get(year) != own.get(year)),
        }
        for year in sorted({*tables.september_inflation, *tables.section_148}, reverse=True)
    ]
    yearly = (
        f"Inflation runs to September {max(tables.september_inflation)}. It is the ONS's RPI to 2009 and CPI since, as"
        " the Occupational Pensions (Revaluation) Orders use them. The section 148 rates run to the Order of"
        f" {max(tables.section_148)}, and are derived from the Social Security Revaluation of Earnings Factors Orders."
        " A rate that was published after the valuation date is not used."
    )
    fixed = (
        f"For leavers to {formats.long_date(tables.fixed_rates_end)}; the last rate carries on. From HMRC's guidance,"
        " SI 2015/1677 and SI 2022/158. The regulations give 3.25% no end date: 5 April 2027 is not confirmed."
    )
    bands = list(_bands(tables.gmp_fixed_rates, shipped.gmp_fixed_rates))[::-1]
    blocks = (
        Table.of("statutory_yearly", "Inflation and earnings, by year", _YEARLY, rows, note=yearly),
        Table.of("statutory_fixed", "GMP fixed rates, by date of leaving", _FIXED, bands, note=fixed),
    )
    on = scheme.job.scheme.valuation_date
    gaps = {"September's inflation": tables.septembers_missing(on), "the section 148 order": tables.orders_missing(on)}
    notes = tuple(
        Note(f"The tables lack {name} for {formats.listed(map(str, years))}, so it is assumed. Add it above.", True)
        for name, years in gaps.items()
        if years
    )
    return Result("Statutory tables", blocks, notes=notes)


def _bands(rates: Mapping[int, float], shipped: Mapping[int, float]) -> Iterator[dict[str, object]]:
    for (rate, is_ours), run in groupby(sorted(rates), lambda year: (rates[year], rates[year] == shipped.get(year))):
        years = list(run)
        source = "Published" if is_ours else "Entered by you"
        yield {"from": f"6 April {years[0]}", "to": f"5 April {years[-1] + 1}", "rate": rate, "source": source}
