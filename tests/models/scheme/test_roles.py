import pytest

from models.analyses.bases.role_notes import rivals_for
from models.scheme.role_names import Role
from tests.models.analyses.benefits.making import aged, scheme_of


def job_of(*bases, **details):
    """Each is a name that starts with its year, or that and its other settings. The valuation is in 2026."""
    job = scheme_of([aged(70)]).job
    pairs = (each if isinstance(each, tuple) else (each, {}) for each in bases)
    made = [job.headline.changed(name=name, date=f"{name[:4]}-01-01", **more) for name, more in pairs]
    return job.changed(bases=made, scheme=job.scheme.changed(**details))


def roles(job):
    return " ".join(map(job.role_of, job.bases))


SOLVENCY = {"kind": "solvency"}


@pytest.mark.parametrize(
    ("job", "expected"),
    [
        (job_of("2020", "2023", "2026"), "history last-time technical-provisions"),
        (job_of("2023", "2026", ("2026 b", SOLVENCY)), "last-time technical-provisions solvency"),
        (job_of("2023", "2026", "2026 proposal", basis="2026"), "last-time technical-provisions alternative"),
        (job_of(("2023 b", SOLVENCY), ("2026 b", SOLVENCY), "2026"), "history solvency technical-provisions"),
        (job_of(("2020", {"role": "last-time"}), "2023", "2026"), "last-time history technical-provisions"),
        (job_of(("2026 a", {"role": "technical-provisions"}), "2026"), "technical-provisions alternative"),
        (job_of(("2026", {"kind": "ppf"})), "section-179"),
    ],
)
def test_roles_follow_from_types_dates_and_the_headline_unless_given(job, expected):
    assert roles(job) == expected


def test_the_comparison_is_last_times_basis_wherever_it_is_listed():
    job = job_of("2020", "2023", ("2026 b", SOLVENCY), "2026")
    assert job.comparison.name == "2023"
    assert [each.name for each in job.current_bases] == ["2026", "2023", "2026 b"]


def test_of_two_that_could_fill_a_role_the_later_does_and_that_is_said():
    job = job_of(("2025 b", SOLVENCY), ("2024 b", SOLVENCY), "2026")
    (note,) = rivals_for(job)
    assert job.basis_for(Role.SOLVENCY).name == "2025 b"
    assert '"2025 b" and not to "2024 b"' in note.text
    assert not [*rivals_for(job_of("2020", "2023", "2026"))]
