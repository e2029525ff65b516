import re
from collections.abc import Mapping
from typing import Annotated

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument

from models.files.job_file import job_from_toml
from models.scheme.job import Job
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings
from tests.docs.job_keys import PAGE, reference
from ui.pages import page_kinds
from ui.shell.manual import Manual, anchor, manual_pages

DOCS = PAGE.parent
README = DOCS.parent / "README.md"


def read(path):
    return path.read_text(encoding="utf-8")


def leads_somewhere(link, folder):
    name, _, heading = link.partition("#")
    if not (heading and (folder / name).is_file()):
        return (folder / name).is_file()
    return heading in map(anchor, re.findall(r"(?m)^#+ (.+)", read(folder / name)))


def test_anchors_are_those_of_a_web_renderer():
    assert anchor("[[scheme.asset_classes]]") == "schemeasset_classes"
    assert anchor("The long-term rate, or yours") == "the-long-term-rate-or-yours"


def test_the_key_reference_is_current():
    assert read(PAGE) == reference(Job), "Run `python -m tests.docs.job_keys`."


def test_the_key_reference_finds_settings_however_they_are_nested():
    class Band(Settings):
        size: Annotated[int, Setting("Size", Kind.WHOLE, "How many.", "lives", low=1, high=9)] = 3

    class Model(Settings):
        bands: Mapping[str, tuple[Band, ...]]

    class Root(Settings):
        model: Model | None = None
        spare: Band

    page = reference(Root)
    assert re.findall(r"## (.+)", page) == ["Sections", "[model]", "[[model.bands.NAME]]", "[spare]"]
    assert page.count("| `size` | Size. How many. | whole number from 1 to 9 lives | `3` |") == 1


def test_the_contents_list_every_page_once():
    assert sorted(manual_pages()) == sorted(path.name for path in DOCS.glob("*.md"))


def test_the_example_job_is_valid():
    example = re.search(r"```toml\n(.+?)```", read(DOCS / "job-file.md"), re.DOTALL)[1]
    assert job_from_toml(example.encode()).bases


@pytest.mark.parametrize("page", page_kinds(), ids=lambda page: f"{page.title} {page.tab}")
def test_each_page_of_the_window_has_its_place_in_the_manual(page):
    name, _, heading = page.manual.partition("#")
    assert leads_somewhere(f"{name}#{anchor(heading)}", DOCS)


@pytest.mark.parametrize("path", [README, *sorted(DOCS.glob("*.md"))], ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\((?!https:)([^)]+)\)", read(path))
    assert [link for link in links if not leads_somewhere(link, path.parent)] == []


def test_the_pictures_are_small_and_all_used():
    used = {name for path in (README, *DOCS.glob("*.md")) for name in re.findall(r"images/(\S+\.png)", read(path))}
    assert used == {path.name for path in (DOCS / "images").iterdir()}
    assert max((DOCS / "images" / name).stat().st_size for name in used) < 120_000


def test_the_pictures_fit_the_width_of_the_manual(qtbot):
    qtbot.addWidget(manual := Manual(None))
    manual.show_topic("tutorial.md")
    for width in (800, 1200):
        manual.resize(width, 600)
        qtbot.wait(1)
        picture = manual.text.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("images/report.png"))
        assert 0 < manual.text.viewport().width() - picture.deviceIndependentSize().width() < 50
        assert manual.text.horizontalScrollBar().maximum() == 0


def test_ci_runs_the_readme_test_command():
    command = re.search(r"(?m)^ +(python3 .+ \S+pytest.*)", read(README))[1]
    assert command in read(DOCS.parent / ".ci" / "run")
