import gzip
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest

from models.engine.members.profile import profile
from models.errors import InputError
from models.files.directories import store
from models.files.directories.reading import read_directory
from models.files.job_file import save_job
from models.files.opening import open_scheme
from models.files.project import save_project
from models.scheme.postcodes import Postcodes

PLAIN = "postcode,decile\nLS1 4AP,2\nSW1A 1AA,9\nM1 1AE,\n"
MEMBERS = (
    "sex,date_of_birth,pension,postcode\nM,1950-01-01,100,ls14ap\nF,1950-01-01,200, sw1a-1aa\nM,1950-01-01,300,{}\n"
)


def written(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def found(directory, *postcodes):
    return directory.look_up(Postcodes.of(list(postcodes)).keys).tolist()


def deciles(scheme):
    return np.nan_to_num(profile(scheme).decile).tolist()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        gzip.compress(PLAIN.encode(), mtime=0),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("\n", "\r"),
        "ls14ap;2\nSW1A1AA;9.0\n",
        'A title\n\nIncome Decile,Post Code,IMD Decile\n\n5,"LS1 4AP",2,\n5,SW1A 1AA,9\n5,SW1A 1AA,9\nTotal\n',
    ],
)
def test_a_plain_lookup_is_read_however_it_was_saved(tmp_path, content):
    directory = read_directory(written(tmp_path, "lookup.csv", content))
    assert found(directory, "LS1 4AP", "sw1a1aa", "M1 1AE", "ZE9 9ZZ", "") == [2, 9, 0, 0, 0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN + "B1 1AA,11\n", 'Row 5: "11" is not a decile'),
        (PLAIN + "ls14ap,3\n", "LS1 4AP is given deciles 2 and 3"),
        ("pcds,ctry,imd\nCF1 1AA,W92000004,1910\n", "1,909 ranks"),
        ("postcode,gb_decile,nation_decile\nB1 1AA,1,2\n", "Several columns"),
        ("postcode,imd\nB1 1AA,5\n", "No full postcodes"),
        ("postcode,decile\n", "No full postcodes"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-12], "cut short"),
    ],
)
def test_a_bad_file_is_refused_and_the_library_kept(tmp_path, content, message):
    store.import_directory(written(tmp_path, "good.csv", PLAIN))
    with pytest.raises(InputError, match=message):
        store.import_directory(written(tmp_path, "bad.csv", content))
    assert store.library_directory().source == "good.csv"


def test_ranks_are_read_with_their_nation_from_the_zip(tmp_path):
    rows = "pcds,ctry26cd,imd25ind,imd20ind\nB1 1AA,E92000001,1,3284\nB1 1AB,E92000001,1,3285\n"
    rows += "BT1 1AA,N92000002,0,890\nJE2 3AA,L93000001,0,0\n"
    with zipfile.ZipFile(tmp_path / "ons.zip", "w") as archive:
        archive.writestr("Documents/Country names.csv", "code,name\n")
        archive.writestr("Data/ONSPD_UK.csv", rows)
    assert found(read_directory(tmp_path / "ons.zip"), "B1 1AA", "B1 1AB", "BT1 1AA", "JE2 3AA") == [1, 2, 10, 0]
    later = "pcds,ctry26cd,imd25ind\nB1 1AA,E92000001,3375\nB1 1AB,E92000001,33755\nG1 1AA,S92000003,0\n"
    assert found(read_directory(written(tmp_path, "nspl.csv", later)), "B1 1AA", "B1 1AB", "G1 1AA") == [1, 10, 0]


@pytest.mark.parametrize("name", ["nspl_nov2021", "onspd_old_header", "onspd_aug2024_header", "onspd_2025_header"])
def test_ons_files_give_the_published_decile_of_each_area(shared, name):
    folder = shared / "data" / "postcodes"
    rows = pd.read_csv(folder / f"{name}.csv").rename(columns={"lsoa11cd": "lsoa11"})
    published = pd.read_csv(folder / "deprivation_gb.csv", index_col="area")["england_equivalent_decile"]
    expected = rows["lsoa11"].map(published).fillna(0).tolist()
    assert found(read_directory(folder / f"{name}.csv"), *rows["pcds"]) == expected


def test_the_cache_follows_the_content_and_survives_damage(tmp_path, monkeypatch, private_home):
    monkeypatch.setattr(store, "_SMALLEST_CACHED", 0)
    store.read_lookup(written(tmp_path, "a.csv", PLAIN))
    assert store.read_lookup(written(tmp_path, "b.csv", PLAIN)).source == "b.csv"
    (cached,) = (private_home / "cache").iterdir()
    cached.write_bytes(b"damaged")
    assert found(store.read_lookup(tmp_path / "a.csv"), "LS1 4AP") == [2]
    assert found(store.read_lookup(written(tmp_path, "a.csv", PLAIN.replace("2", "3"))), "LS1 4AP") == [3]


@pytest.mark.parametrize(("save", "name"), [(save_project, "saved.lifebasis"), (save_job, "saved.toml")])
def test_deciles_travel_and_win_over_a_colleagues_library(tmp_path, private_home, save, name):
    store.import_directory(written(tmp_path, "mine.csv", PLAIN))
    save(open_scheme(written(tmp_path, "members.csv", MEMBERS.format("B1 1AA"))), tmp_path / name)
    shutil.rmtree(private_home / "library")
    assert deciles(open_scheme(tmp_path / name)) == [2, 9, 0]
    store.import_directory(written(tmp_path, "theirs.csv", "LS1 4AP,7\nB1 1AA,7\nB2 2BB,6\n"))
    assert deciles(open_scheme(tmp_path / name)) == [2, 9, 0]


def test_a_project_seeks_new_postcodes_in_the_library(tmp_path):
    store.import_directory(written(tmp_path, "mine.csv", PLAIN + "B2 2BB,6\n"))
    save_project(open_scheme(written(tmp_path, "members.csv", MEMBERS.format(""))), tmp_path / "p.lifebasis")
    later = written(tmp_path, "later.csv", MEMBERS.format("B2 2BB"))
    assert deciles(open_scheme(tmp_path / "p.lifebasis", later)) == [2, 9, 6]
