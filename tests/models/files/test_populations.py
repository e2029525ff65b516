import numpy as np
import pytest

from models.errors import InputError
from models.files.populations import population_areas, read_population

LIST = "sex,year,age,deaths,exposure\nM,2000,60,10,1000.5\nM,2001,60,11,1100\nF,2000,60,5,900\nF,2001,60,6,950\n"


def hmd(what="Deaths", area="Ruritania", shape="period 1x1", figures="5.00 10.00 15.00"):
    title = f"{area}, {what} ({shape}), \tLast modified: 03 Feb 2025;  Methods Protocol: v6 (2017)"
    return f"{title}\n\n  Year   Age   Female   Male   Total\n  2000   60   {figures}\n  2000   61+   1.0   .   1.0\n"


@pytest.fixture
def read(tmp_path):
    def read(area=None, encoding="utf-8", **texts):
        for role, text in texts.items():
            (tmp_path / role).write_text(text, encoding=encoding)
        return read_population("P", area=area, **{role: tmp_path / role for role in texts})

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        LIST,
        LIST.replace(",", ";").replace(".", ","),
        f"A title\n\n{LIST}Total,2000,60,15,1900\nM,2000,61+,1,2\nSource: invented\n",
        "Year,Age,Male deaths,Male population,Female deaths,Female population\n"
        "2001,60,11,1100,6,950\n2000,60,10,1000.5,5,900",
    ],
)
def test_lists(read, text, encoding):
    population = read(file=text, encoding=encoding)
    assert (population.first_age, population.first_year) == (60, 2000)
    assert population.deaths.tolist() == [[[10, 11]], [[5, 6]]]
    assert population.exposures.tolist() == [[[1000.5, 1100]], [[900, 950]]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LIST.replace("1100", "lots"), 'Cell E3, "lots", is not a number'),
        (LIST.replace("11,", "-11,"), "Cell D3.* is negative"),
        (LIST.replace("1100", "1,100"), "Row 3 has more cells"),
        (LIST.replace("1000.5", '"1,000"'), "Cell E2.* thousands separator"),
        (LIST.replace("M,2001", "M,2000"), "Cell D3.* repeats"),
        (LIST.replace("M,2001,60", "M,2001,60-64"), "Cell C3 .* not a single age"),
        (LIST.replace("F,2000", "2,2000"), "Cell A4 .* not a sex"),
        (LIST.replace("deaths,exposure", "exposure,deaths"), "right way round"),
        (LIST.replace("deaths", "death rate"), "no deaths"),
        (LIST.replace("sex", "kind"), "which sex"),
        ("a,b\n1,2\n", "No deaths or exposures"),
    ],
)
def test_faults_are_named(read, text, words):
    with pytest.raises(InputError, match=words):
        read(file=text)


def test_a_pair_of_hmd_files(read):
    population = read(deaths=hmd(), exposures=hmd("Exposure to risk", figures="500 400 900"))
    assert (population.deaths.ravel().tolist(), population.exposures.ravel().tolist()) == ([10, 5], [400, 500])
    assert "Ruritania" in population.source


@pytest.mark.parametrize(
    ("exposures", "words"),
    [
        (hmd(), "Swap the files"),
        (hmd("Death rates"), "period 1x1 files"),
        (hmd("Exposure to risk", shape="cohort 1x1"), "period 1x1 files"),
        (hmd("Exposure to risk", "Elbonia"), "for Ruritania but the exposures for Elbonia"),
    ],
)
def test_the_wrong_hmd_file_is_refused(read, exposures, words):
    with pytest.raises(InputError, match=words):
        read(deaths=hmd(), exposures=exposures)


def test_one_of_several_areas_must_be_named(read):
    text = "country,sex,year,age,deaths,exposure\nNorth,M,2000,60,1,100\nSouth,M,2000,60,2,100\n"
    with pytest.raises(InputError, match="Choose from North, South"):
        read(file=text)
    assert read(file=text, area="south").deaths[0, 0, 0] == 2


def test_half_a_pair_is_refused(read):
    with pytest.raises(InputError, match="either one file, or both"):
        read(deaths=hmd())


def test_the_ons_workbook(shared):
    path = shared / "data/population/ons_deaths_population_1961_2014.xlsx"
    usual, kingdom = read_population("P", file=path), read_population("P", file=path, area="UK")
    assert population_areas(path) == ["United Kingdom", "England and Wales"]
    assert "England and Wales, 1961 to 2014, ages 0 to 104 (not used: United Kingdom)" in usual.source
    # The sheets' own totals for 1961, less those aged 105 and over.
    assert usual.deaths[:, :, 0].sum(axis=1).tolist() == [280_787, 270_971 - 11]
    assert kingdom.exposures[:, :, 0].sum(axis=1) == pytest.approx([25_528_042 - 2, 27_279_407 - 16])


def test_the_hmd_files(shared):
    paths = {role: shared / f"data/population/hmd_uk_{role}_1x1.txt" for role in ("deaths", "exposures")}
    population = read_population("P", **paths)
    assert (population.first_year, population.deaths.shape) == (1922, (2, 110, 101))
    assert population.deaths[:, 0, 0].tolist() == [42762.19, 31303]
    assert population.exposures[:, -1, -1].tolist() == [0.68, 15.6]
    assert not np.isnan(population.deaths).any()
