"""Small member files whose right amounts are worked by hand, and what is said on reading them."""

from models.scheme.benefits import Tranche
from models.scheme.entitlements import supplied_amounts
from tests.models.files.members.test_guessing import ON

PEOPLE = ("1,M,31/01/1950", "2,F,14/02/1948", "3,M,20/03/1945", "4,F,25/04/1952")
YOUNG = ("1,M,31/01/1970,Deferred", "2,F,14/02/1975,Deferred", "3,M,20/03/1980,Deferred")
MONTHLY = (300, 450, 700, 1000)


def rows(*columns, people=PEOPLE):
    return [",".join(map(str, row)) for row in zip(people, *columns, strict=True)]


def times(factor, amounts=MONTHLY):
    return [round(factor * each, 2) for each in amounts]


def warned(members):
    cautions = (each.caution for each in members.account)
    return " ".join([*(note.text for note in members.notes if note.warning), *cautions]).strip()


def tranches(members, *headings):
    parts = tuple(Tranche(name=str(each), column=each) for each in headings)
    return supplied_amounts(members, parts, ON)[:, 0].round(2).tolist()
