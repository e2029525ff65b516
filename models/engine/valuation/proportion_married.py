"""The proportion married, from the scheme's own data or else an assumed table."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats
from calc.statistics import wilson_interval
from models.engine.members.ages import ages_on
from models.engine.members.profile import LIFESTYLE_LABELS, profile
from models.engine.valuation.revaluation import current_pensions
from models.errors import InputError
from models.scheme.groups import find_column
from models.scheme.member_columns import married_in
from models.scheme.members import DEPENDANT, SEXES
from models.scheme.scheme import Scheme
from models.scheme.sections.marriage import Marriage
from models.scheme.spouses import Married

_MARITAL_HEADING = re.compile(r"marital|^(is.?)?married\??$", re.IGNORECASE)
_OLDEST_CHILD = 23
_YEAR = np.timedelta64(365 * 24 + 6, "h")


@dataclass(frozen=True, eq=False)
class Evidence:
    """`records` has a `sex`, `age`, `band`, `lifestyle`, `pension` and `married`, which may be a chance."""

    source: str
    records: pd.DataFrame
    passed_over: tuple[str, ...]

    def by(self, *keys: str) -> pd.DataFrame:
        """With Wilson's 95% interval, where the figures were observed."""
        sums = {"lives": ("married", "size"), "proportion": ("married", "mean"), "age": ("age", "mean")}
        sums |= {"pension": ("pension", "sum"), "leaving": ("leaving", "sum")}
        records = self.records.assign(leaving=self.records["pension"] * self.records["married"])
        found = records.groupby(["sex", *keys]).agg(**sums).reset_index()
        found["by_amounts"] = found.pop("leaving") / found["pension"].where(found["pension"] > 0)
        if self.source == "table":
            return found.assign(low=np.nan, high=np.nan)
        low, high = wilson_interval(found["proportion"].to_numpy(), found["lives"].to_numpy())
        return found.assign(low=low, high=high)


def evidence(scheme: Scheme) -> Evidence:
    settings = scheme.job.marriage or Marriage()
    passed_over: list[str] = []
    for source, observe in (("column", _from_column), ("deaths", _from_deaths)):
        if settings.source in ("best", source):
            try:
                records = observe(scheme, settings)
                if len(records) >= settings.fewest:
                    return Evidence(source, records, tuple(passed_over))
                what = "a marital status" if source == "column" else "a death that can be followed up"
                passed_over.append(f"Fewer than {settings.fewest} records have {what}.")
            except InputError as error:
                passed_over.append(str(error))
    return Evidence("table", _from_table(scheme, settings), tuple(passed_over))


def estimated_married(scheme: Scheme) -> Married:
    """The headline basis's proportions, with each sex that has enough records replaced by its estimate."""
    found, married = evidence(scheme), scheme.job.headline.married
    fewest = 1 if found.source == "table" else (scheme.job.marriage or Marriage()).fewest
    bands = found.by("band")
    for row in found.by().to_dict("records"):
        if row["lives"] >= fewest:
            sex, own = SEXES[row["sex"]], bands[(bands["sex"] == row["sex"]) & (bands["lives"] >= fewest)]
            by_age = dict(zip(own["age"].round(1), own["proportion"].round(3), strict=True)) if len(own) > 1 else {}
            married = married.changed(**{sex: round(row["proportion"], 3), f"{sex}_by_age": by_age})
    return married


def _records(scheme: Scheme, chosen: Flags, ages: Floats, married: Floats) -> pd.DataFrame:
    columns = {"sex": scheme.members.sex, "age": ages, "lifestyle": profile(scheme).lifestyle, "married": married}
    columns["pension"] = current_pensions(scheme)
    found = pd.DataFrame(columns)[chosen & (scheme.members.status != DEPENDANT)]
    return found.assign(band=(found["age"] // 10 * 10).clip(20, 90).astype(int))


def _of_the_living(scheme: Scheme, married: Floats) -> pd.DataFrame:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    return _records(scheme, members.in_scheme(on) & ~np.isnan(married), ages_on(members, on), married)


def _from_column(scheme: Scheme, settings: Marriage) -> pd.DataFrame:
    by_heading = next((str(name) for name in scheme.members.frame if _MARITAL_HEADING.search(str(name))), None)
    if not (name := settings.column or scheme.job.benefits_of(scheme.job.headline).married_column or by_heading):
        raise InputError("The members have no marital column.")
    try:
        return _of_the_living(scheme, married_in(scheme.members, name))
    except InputError as error:
        raise InputError(f'The marital column "{name}" was not used. {error}') from None


def _from_deaths(scheme: Scheme, settings: Marriage) -> pd.DataFrame:
    """Each spouse's pension follows at most one death: the latest before it with the same id or postcode."""
    members, job, wait = scheme.members, scheme.job, np.timedelta64(settings.within_days, "D")
    born, died, started = (members.dates(name) for name in ("date_of_birth", "date_of_death", "start_date"))

    def keys(name: str) -> np.ndarray:
        text = members.frame[find_column(members, name)].astype(object).fillna("").astype(str)
        return text.str.replace(r"\s", "", regex=True).str.lstrip("0").str.upper().to_numpy(dtype=object)

    if not settings.link_column and "postcode" not in members.frame:
        raise InputError("To match spouses' pensions to deaths needs postcodes, or a column of the late member's id.")
    own, theirs = (keys("id"), keys(settings.link_column)) if settings.link_column else (keys("postcode"),) * 2
    dead = (members.status != DEPENDANT) & ~np.isnat(died) & (own != "") & ~(members.dates("exit_date") < died)
    spouses = (members.status == DEPENDANT) & ((started - born) / _YEAR > _OLDEST_CHILD) & (theirs != "")

    def frame(chosen: Flags, key: np.ndarray, day: np.ndarray) -> pd.DataFrame:
        columns = {"key": pd.Series(key, dtype=object), "day": day.astype(np.int64), "place": np.arange(len(day))}
        return pd.DataFrame(columns)[chosen].sort_values("day")

    pensions, deaths = frame(spouses, theirs, started).drop(columns="place"), frame(dead, own, died)
    matched = pd.merge_asof(pensions, deaths, on="day", by="key", tolerance=settings.within_days)["place"].dropna()
    if 2 * len(matched) <= (spouses & (started >= died[dead].min() if dead.any() else False)).sum():
        raise InputError("Too few spouses' pensions can be matched to a death by start date and postcode or id.")
    # A recent death may yet be followed by a pension.
    dead &= died + wait <= np.datetime64(job.scheme.valuation_date)
    if job.study:
        dead &= (died >= np.datetime64(job.study.start)) & (died <= np.datetime64(job.study.end))
    return _records(scheme, dead, (died - born) / _YEAR, np.isin(np.arange(len(members)), matched).astype(float))


def _from_table(scheme: Scheme, settings: Marriage) -> pd.DataFrame:
    ages, found = ages_on(scheme.members, scheme.job.scheme.valuation_date), profile(scheme)
    usual = np.where(scheme.members.sex == 0, settings.M_by_age.between(ages), settings.F_by_age.between(ages))
    steps = ((len(LIFESTYLE_LABELS) - 1) / 2 - found.lifestyle) * found.has_deciles
    return _of_the_living(scheme, np.clip(usual + settings.lifestyle_step * steps, 0, 1))
