from datetime import date

from models.files.job_file import save_job
from models.files.member_data import with_corrections
from models.files.next_valuation import next_valuation
from models.files.opening import open_scheme
from models.scheme.sections.reading import NO_CHOICES
from models.scheme.sections.sources import Correction


def test_corrections_live_on_in_the_previous_data_even_through_a_job_file(example, tmp_path):
    filed = open_scheme(example / "valuation.toml")
    gone = filed.members.frame["id"].iloc[0]
    last = with_corrections(filed, [Correction(id=gone, exclude=True)])
    save_job(next_valuation(last, date(2028, 12, 31), filed.members, {}, NO_CHOICES), tmp_path / "next.toml")
    following = open_scheme(tmp_path / "next.toml")
    assert following.job.corrections == ()
    assert set(following.members.frame["id"]) - set(following.previous.frame["id"]) == {gone}
