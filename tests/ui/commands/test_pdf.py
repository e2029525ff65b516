import json
import os
import subprocess
import sys

import pandas as pd
import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage

pytestmark = pytest.mark.usefixtures("qapp")


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def add_report(job, lines):
    job.write_text(f"{job.read_text()}\n[report]\n{lines}\n")


def test_it_needs_no_display_and_no_fonts(job, example, tmp_path, pytestconfig):
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, pytestconfig.rootpath / "main.py", "run", job, "--pdf", tmp_path / "r.pdf"]
    subprocess.run(command, env={**bare, "FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}, check=True)
    rows = json.loads((example / "expected.json").read_text())["tables"]["liabilities"]
    liability = [row["liability"] for row in rows if row["status"] == "all"][-1]
    text = text_of(tmp_path / "r.pdf")
    assert all(words in text for words in (f"£{liability / 1e6:.1f}m", "Contents", "Glossary", "Page 3 of"))


def test_no_member_can_be_found_in_it(lifebasis):
    assert lifebasis("demo", ".", "--lives", "400").status == 0
    members, previous = pd.read_excel("members.xlsx", engine="calamine"), pd.read_csv("previous.csv")
    for file in (members, previous):
        file["id"] = [f"ZQ{number:05}" for number in file["id"]]  # unlike any count
    members.to_excel("members.xlsx", index=False)
    previous.to_csv("previous.csv", index=False)
    assert lifebasis("run", "valuation.toml", "--pdf", "r.pdf", "--xlsx", "r.xlsx", "--member-values").status == 0
    text, births = text_of("r.pdf"), pd.to_datetime(members["date_of_birth"])
    assert "Records supplied 400" in text
    secrets = [*members["id"], *members["postcode"].dropna()]
    secrets += [form for day in births for form in (f"{day:%d/%m/%Y}", f"{day:%Y-%m-%d}", f"{day.day} {day:%B %Y}")]
    assert len(secrets) > 1500
    assert [secret for secret in secrets if secret in text] == []


def test_a_project_carries_the_logo(lifebasis, job, tmp_path):
    picture = QImage(40, 20, QImage.Format.Format_RGB32)
    picture.fill("red")
    picture.save(str(tmp_path / "logo.png"))
    add_report(job, 'firm = "Oak & Ash"\nlogo = "logo.png"\nsections = ["valuation"]')
    lifebasis("run", job, "--pdf", "logo.png").assert_refused("logo.png", "already reads")
    assert lifebasis("run", job, "--save", "p.lifebasis").status == 0
    (tmp_path / "logo.png").unlink()
    assert lifebasis("run", "p.lifebasis", "--pdf", "r.pdf").status == 0
    cover, contents, *_ = PdfReader("r.pdf").pages
    assert len(cover["/Resources"]["/XObject"]) == 1
    assert "Oak & Ash" in text_of("r.pdf")
    assert "Experience" not in contents.extract_text()
    lifebasis("run", job, "--pdf", "r.pdf").assert_refused("[report] logo", "no such file")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('logo = "members.csv"', "not a PNG"),
        ('logo = "base64:AAAA"', "damaged"),
        ('sections = "Risk"', "list of titles"),
        ('sections = ["Valuaton"]', "Valuation"),
    ],
)
def test_bad_settings_are_explained(lifebasis, job, line, words):
    add_report(job, line)
    lifebasis("run", job, "--pdf", "r.pdf").assert_refused(words)


@pytest.mark.parametrize("option", ["--pdf", "--review-xlsx", "--xlsx"])
@pytest.mark.parametrize("name", ["members.csv", "valuation.toml", "r.json"])
def test_no_output_overwrites_an_input_or_another(lifebasis, job, option, name):
    lifebasis("run", job, option, name, "--json", "r.json").assert_refused(name, "Choose another name")
