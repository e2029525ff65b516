"""The records as they are listed and counted."""

from models import formats
from models.analyses.members.membership import members_table
from models.analyses.overview.checklist import checklist
from models.demo import demo_scheme


def test_a_further_column_of_money_is_shown_as_money():
    table = members_table(demo_scheme(200))
    assert table.column("pre_1997").format is formats.PENCE and table.frame["pre_1997"].sum() > 0
    assert not table.column("section").format.is_number


def test_the_overview_leads_from_the_records_to_the_members():
    scheme = demo_scheme(200)
    present = scheme.members.in_scheme(scheme.job.scheme.valuation_date).sum()
    words = f"{len(scheme.members) - present} died, left or had yet to start, which leaves {present} members."
    assert words in checklist(scheme, None, "")[0].words
