"""One known scheme, written in random combinations of habits, gives the right liability or a question."""

import pytest

from models.analyses.headline import headlines
from models.files.job_file import job_from_toml
from models.files.member_import import MemberImport
from models.scheme.scheme import Scheme
from tests.models.files.members.habits import ON, known_scheme, write_awkwardly, write_plainly

FILES = 150


def tally(seeds, folder, job):
    """How many files were read rightly, and how many asked. Some answer to each question must lead to the truth."""

    def liability(draft):
        return headlines(Scheme(job, draft.members))["liability"].figure.value

    def can_be_right(draft, depth=0):
        if draft.found.members is not None:
            return liability(draft) == pytest.approx(right, rel=1e-4)
        answers = draft.found.questions[0].answers if draft.found.questions and depth < 6 else ()
        return any(can_be_right(draft.choosing(draft.choices.with_answer(each)), depth + 1) for each in answers)

    members = known_scheme()
    right, asked = liability(MemberImport.of(write_plainly(members, folder / "plain.csv"), ON)), 0
    for seed in seeds:
        path, habits = write_awkwardly(members, folder, seed)
        draft = MemberImport.of(path, ON)
        asked += draft.found.members is None
        assert can_be_right(draft), (seed, habits, draft.found.problem)
    return len(seeds) - asked, asked


def test_the_right_liability_or_a_question_every_time(example, tmp_path, record_property):
    job = job_from_toml((example.parent / "misreads" / "spouse-amount" / "clean.toml").read_bytes())
    right, asked = tally(range(FILES), tmp_path, job)
    record_property("asked", f"{asked} of {FILES}")
    # Two habits in five here can only be asked about: a heading that says nothing, or parts with no total.
    assert right > 0.35 * FILES
