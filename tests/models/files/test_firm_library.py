import shutil
from dataclasses import replace

import pytest

from models.errors import InputError
from models.files import user_library
from models.files.directories import store
from models.files.firm_library import firm_files
from models.scheme.library import ImportedTable


def import_postcode(folder, decile):
    (folder / "lookup.csv").write_text(f"postcode,decile\nAB1 2CD,{decile}\n")
    store.import_directory(folder / "lookup.csv")


@pytest.fixture
def firm(example, tmp_path, monkeypatch):
    import_postcode(tmp_path, 3)
    folder = shutil.copytree(example.parent / "library", tmp_path / "firm")
    shutil.move(store.library_file(), folder)
    monkeypatch.setattr(user_library, "firm_folder", lambda: folder)
    return folder


def table():
    return user_library.load().find(ImportedTable, "S3PMA")


def test_the_users_table_wins_until_it_is_removed(firm):
    firms = table()
    user_library.add(replace(firms, source="Mine"))
    assert table().source == "Mine"
    user_library.remove(table())
    assert table() is firms
    with pytest.raises(InputError, match="comes with your firm's copy"):
        user_library.remove(firms)
    assert len(firm_files(firm)) == 4


def test_the_users_directory_wins_even_if_damaged(firm, tmp_path):
    assert list(store.library_directory().deciles) == [3]
    import_postcode(tmp_path, 7)
    assert list(store.library_directory().deciles) == [7]
    store.library_file().write_bytes(b"damaged")
    assert store.library_directory() is None
    assert "left out" in store.library_problem()


def test_damage_is_told_of_and_never_bundled(firm):
    (firm / "table-X.json").write_text("{")
    assert "your firm's library" in user_library.problems()[0]
    with pytest.raises(InputError, match=r"table-X\.json"):
        firm_files(firm)


def test_an_empty_folder_is_no_library(tmp_path):
    with pytest.raises(InputError, match="holds no library"):
        firm_files(tmp_path)
