"""Run by the peers' Python: a study by calendar year, from the CSV file to totals by sex."""

import json
import sys

import polars as pl
from actxps import ExposedDF

members, first, last = sys.argv[1:]
census = pl.read_csv(members, try_parse_dates=True).select(
    "sex",
    pol_num="id",
    issue_date="start_date",
    term_date="date_of_death",
    status=pl.when(pl.col("date_of_death").is_null()).then(pl.lit("Alive")).otherwise(pl.lit("Dead")),
)
exposed = ExposedDF.expose_cy(census, last, start_date=first, target_status="Dead", default_status="Alive")
study = exposed.group_by("sex", "cal_yr").exp_stats().data
print(json.dumps({"deaths": study["n_claims"].sum(), "exposure": study["exposure"].sum()}))
