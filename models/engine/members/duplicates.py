"""Repeated ids, rows sent twice, and people who have several records."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from calc.arrays import Dates, Flags, Ints, all_differ, batches
from calc.caching import cached, cached_property, read_only
from calc.dates import day_numbers
from models.scheme.ids import has_ids
from models.scheme.members import Members
from models.scheme.postcodes import postcodes_of
from models.scheme.repeats import originals

# A postcode on more records than this is an office's, or stands in for "not known".
MOST_AT_A_POSTCODE = 100
_NAME = re.compile(r"(members?)?((sur|fore|first|last|full|given|family|christian)?names?|initials?)")


@dataclass(frozen=True, eq=False)
class Duplicates:
    """Each array has a place for every member. Records of one person have the same number in `person`."""

    repeated_id: Flags
    person: Ints
    several: Flags
    # The earliest on any of the person's records.
    death: Dates
    disputed_death: Flags
    # False if no record has a postcode or a name, so that only ids were compared.
    searched: bool
    # It says just the same as an earlier row, so it is no second pension.
    sent_twice: Flags = field(default_factory=lambda: np.zeros(1, dtype=bool))

    @cached_property
    def several_pensions(self) -> Flags:
        """The records of those who would still have several if the rows sent twice were taken out."""
        return read_only(self.several_among(np.broadcast_to(~self.sent_twice, self.person.shape)))

    def several_among(self, records: Flags) -> Flags:
        """Those of them whose person has another of them."""
        found = records & self.several
        found[found.copy()] = _repeated(self.person[found])
        return found

    def people(self, records: Flags) -> int:
        return len(np.unique(self.person[records]))


@cached(2)
def duplicates_in(members: Members) -> Duplicates:
    ids = _numbered_ids(members)
    birth_and_sex = day_numbers(members.dates("date_of_birth")) * 2 + members.sex
    postcodes = postcodes_of(members).keys
    places = pd.factorize(postcodes)[0]
    homes = (postcodes > 0) & (np.bincount(places)[places] <= MOST_AT_A_POSTCODE)
    repeated_id, searched = _repeated(ids), bool(homes.any() or name_columns(members))
    person = _classes(birth_and_sex, ids) if repeated_id.any() else ids
    if searched:
        by_place = _classes(birth_and_sex, places)
        names, full_names = _names(members, _repeated(by_place))
        alone = -1 - np.arange(len(members))
        person = _linked(person, _classes(by_place, np.where(homes | full_names, names, alone)))

    sent_twice = np.zeros(len(members), dtype=bool)
    if repeated_id.any() or not has_ids(members):
        sent_twice = originals(members) != np.arange(len(members))
        person = _linked(person, pd.factorize(originals(members))[0])

    own = members.dates("date_of_death")
    dead = np.flatnonzero(~np.isnat(own))
    earliest = np.full(len(members), np.datetime64("NaT", "D"))
    np.fmin.at(earliest, person[dead], own[dead])
    death = earliest[person]
    # A record that had already ceased need not show the death.
    differs = ~np.isnat(death) & (own != death) & ~(np.isnat(own) & (members.dates("exit_date") <= death))
    disputed = np.isin(person, person[differs])
    return Duplicates(repeated_id, person, _repeated(person), death, disputed, searched, sent_twice)


def _numbered_ids(members: Members) -> Ints:
    ids = np.asarray(members.frame["id"].array, dtype=object)
    hashes = np.concatenate([np.fromiter(map(hash, ids[some].tolist()), np.int64) for some in batches(len(ids))])
    return np.arange(len(ids)) if all_differ(hashes) else pd.factorize(ids)[0]


def name_columns(members: Members) -> list[str]:
    return [name for name in members.frame.columns if _NAME.fullmatch(re.sub("[^a-z]", "", name.lower()))]


def _names(members: Members, wanted: Flags) -> tuple[Ints, Flags]:
    """A number for each wanted name, and whether it is more than a surname, which strangers often share."""
    numbers, full = np.zeros(len(members), dtype=np.int64), np.zeros(len(members), dtype=bool)
    if (columns := name_columns(members)) and wanted.any():
        first, *others = (members.frame[name][wanted].fillna("").reset_index(drop=True) for name in columns)
        names = sum((" " + other for other in others), first).str.casefold()
        words = names.str.replace(r"['’-]|\b(?:mrs?|ms|miss|dr)\b", "", regex=True).str.findall(r"\w+")
        numbers[wanted] = pd.factorize(words.map(sorted).str.join(" "))[0]
        full[wanted] = words.map(len) > 1
    return numbers, full


def _classes(first: Ints, second: Ints) -> Ints:
    """Numbers from 0, equal where both of these are."""
    second = second - second.min(initial=0)
    return pd.factorize(first * (second.max(initial=0) + 1) + second)[0]


def _repeated(classes: Ints) -> Flags:
    return np.bincount(classes)[classes] > 1


def _linked(first: Ints, second: Ints) -> Ints:
    """Classes that join records which share either class, directly or through others."""
    if second.max(initial=-1) + 1 == len(second):  # no two share it
        return first
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    count = len(first)
    links = coo_array((np.ones(count), (first, second + count)), shape=(2 * count, 2 * count))
    return pd.factorize(connected_components(links, directed=False)[1][first])[0]
