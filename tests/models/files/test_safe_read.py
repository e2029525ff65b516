import pytest

from models.errors import InputError
from models.files.safe_read import read_file


def test_a_file_is_read_whole_up_to_the_limit(tmp_path):
    content = bytes(range(256)) * 70_000  # more than is read at one go
    (tmp_path / "large").write_bytes(content)
    assert read_file(tmp_path / "large", len(content)) == content
    with pytest.raises(InputError, match="over the limit"):
        read_file(tmp_path / "large", len(content) - 1)


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_file(tmp_path)
