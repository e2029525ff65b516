from models.analyses.headline import headlines
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from models.scheme.edits import change_details


def test_the_comparison_is_valued_as_it_is_within_the_whole_scheme():
    scheme = demo_scheme(200)
    for basis in (each for each in scheme.job.bases if each is not scheme.job.headline):
        compared = change_details(scheme, comparison=basis.name)
        assert headlines(compared)["liability"].before == value(scheme, basis).liability
        richer = change_details(compared, assets=1e9)
        assert headlines(richer)["funding_level"].before == 1e9 / value(scheme, basis).liability
