import shutil
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.files.job_file import job_from_toml, job_to_toml, open_job, save_job
from models.files.project import open_project, save_project
from models.scheme.job import Job
from tests.models.analyses.answers import assert_right_for_the_example, tables_of


@pytest.fixture
def job(example, tmp_path):
    return shutil.copytree(example, tmp_path / "scheme") / "valuation.toml"


def test_a_saved_job_still_opens_after_its_folder_moves(job, example):
    scheme = open_job(job)
    assert save_job(scheme, job.with_name("saved.toml")) is None
    again = open_job(job.parent.rename(job.parent.with_name("moved")) / "saved.toml")
    assert again.job == scheme.job
    assert_right_for_the_example(tables_of(again), example)


def test_members_are_written_beside_the_job_if_their_file_has_changed(job, example):
    scheme = open_job(job)
    job.with_name("members.csv").write_text("sex,date_of_birth\nM,1950-01-01\n")
    job.with_name("saved-members.csv").write_text("someone else's")
    assert save_job(scheme, job.with_name("saved.toml")).is_file()
    assert job.with_name("saved-members.csv").read_text() == "someone else's"
    assert_right_for_the_example(tables_of(open_job(job.with_name("saved.toml"))), example)


def study_and_values(scheme):
    tables = tables_of(scheme)
    return tables["experience"], tables["member_values"]


def set_aside(job, field):
    job.write_text(f'{job.read_text()}\n[scheme.columns]\n{field} = ""\n')
    return open_job(job)


@pytest.fixture(scope="module")
def usual(example):
    return study_and_values(open_job(example / "valuation.toml"))


@pytest.fixture(scope="module", params=["date_of_death", "start_date", "pension", "status", "id"])
def field(request):
    return request.param


@pytest.fixture(scope="module")
def before_saving(example, field, tmp_path_factory):
    folder = shutil.copytree(example, tmp_path_factory.mktemp(field) / "scheme")
    return study_and_values(set_aside(folder / "valuation.toml", field))


@pytest.mark.parametrize("route", ["job", "job without its members", "project"])
def test_a_column_set_aside_stays_aside(job, field, route, usual, before_saving):
    scheme = set_aside(job, field)
    if route == "project":
        save_project(scheme, job.with_name("saved.lifebasis"))
        scheme_again = open_project(job.with_name("saved.lifebasis"))
    else:
        if route == "job without its members":
            job.with_name("members.csv").unlink()
        save_job(scheme, job.with_name("saved.toml"))
        scheme_again = open_job(job.with_name("saved.toml"))
    if route != "job without its members":
        assert scheme_again.job.scheme.columns == {field: ""}
    assert study_and_values(scheme_again) == before_saving != usual


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_job_as_windows_saves_it(example, encoding):
    text = (example / "valuation.toml").read_text().replace("Example Scheme", "Café £ Scheme")
    found = job_from_toml(text.replace("\n", "\r\n").encode(encoding))
    assert found.scheme.name == "Café £ Scheme"
    assert found == job_from_toml(text.encode())


def test_a_line_added_in_another_encoding_leaves_the_rest_as_it_was(example):
    text = (example / "valuation.toml").read_text().replace("Example Scheme", "Société Générale")
    assert job_from_toml(text.encode() + "# in £\n".encode("cp1252")).scheme.name == "Société Générale"


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        (" = ", "\xa0=\xa0"),
        ("discount = 0.055", 'discount = "5.5%"'),
        ("48_000_000", '"£48,000,000"'),
        ("start = 2023-01-01", 'start = "01/01/2023"'),
        ('basis = "2022"', "basis = 2022"),
        ('{ table = "PA90M", rating = -2 }', '"PA90(m-2)"'),
    ],
)
def test_other_ways_to_write_a_value(example, usual, other):
    text = (example / "valuation.toml").read_text()
    assert usual in text
    assert job_from_toml(text.replace(usual, other).encode()) == job_from_toml(text.encode())


NAMES = st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=12).map(str.strip).filter(bool)
RATES = st.floats(-0.1, 0.1)
ASSUMPTIONS = st.fixed_dictionaries(
    {
        "table": st.just("S1PMA"),
        "multiplier": st.floats(0.01, 10),
        "rating": st.floats(-30, 30),
        "improvement": st.sampled_from(["none", "92"]) | RATES.map(lambda rate: {"model": "flat", "rate": rate}),
    }
)
CONDITIONS = st.sampled_from(["M", "", 3, ["a", "b"], {"from": 0, "below": 1e4}, {"below": date(1960, 2, 29)}])


@given(NAMES, ASSUMPTIONS, RATES, st.dictionaries(NAMES, CONDITIONS, max_size=2), st.booleans())
def test_any_job_reads_back_as_it_was_written(name, assumption, rate, where, own_groups):
    groups = {"groups": [{"name": name, "where": where, "spouse": name}]}
    basis = {"name": name, "date": date(2020, 2, 29), "discount": rate, "mortality": {name: assumption}}
    job = Job.read(
        {
            "scheme": {"name": name, "valuation_date": date(2025, 12, 31), "assets": 0},
            **({"bases": [basis | groups]} if own_groups else {"bases": [basis], **groups}),
        }
    )
    assert job_from_toml(job_to_toml(job)) == job
