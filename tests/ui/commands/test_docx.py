import re
import subprocess
import sys

import docx
import pytest

from models import api


def test_a_project_carries_the_template_and_word_needs_no_qt(lifebasis, job, tmp_path, pytestconfig):
    firms = docx.Document()
    firms.sections[0].header.paragraphs[0].text = "Oak & Ash"
    firms.save(tmp_path / "firm.docx")
    job.write_text(f'{job.read_text()}\n[report]\ntemplate = "firm.docx"\nsections = ["Summary"]\n')
    lifebasis("run", job, "--docx", "firm.docx").assert_refused("firm.docx", "already reads")
    assert lifebasis("run", job, "--save", "p.lifebasis").status == 0
    (tmp_path / "firm.docx").write_text("Not a template")
    lifebasis("run", job, "--docx", "r.docx").assert_refused("[report] template", "firm.docx", "not a Word document")

    without_qt = "import sys; sys.modules['PySide6'] = None; from main import main; sys.exit(main(sys.argv[1:]))"
    command = [sys.executable, "-c", without_qt, "run", tmp_path / "p.lifebasis", "--docx", tmp_path / "r.docx"]
    subprocess.run(command, cwd=pytestconfig.rootpath, check=True)
    assert docx.Document(tmp_path / "r.docx").sections[0].header.paragraphs[-1].text == "Oak & Ash"


def test_a_missing_logo_stops_a_scripts_report_but_not_its_loading(job, tmp_path):
    job.write_text(f'{job.read_text()}\n[report]\nlogo = "gone.png"\nsections = ["Summary"]\n')
    scheme = api.load(job)
    with pytest.raises(api.InputError, match=r"gone\.png"):
        api.export(scheme, docx=tmp_path / "r.docx")
    api.export(scheme.changed(report=scheme.job.report.changed(logo=None)), docx=tmp_path / "r.docx")
    assert "1. Summary" in [each.text for each in docx.Document(tmp_path / "r.docx").paragraphs]


def test_commentary_whose_section_is_not_chosen_or_has_no_data_is_warned_of(lifebasis, job):
    words = 'commentary = { summary = "A", Members = "B", Surplus = "C" }'
    job.write_text(f'{job.read_text()}\n[report]\nsections = ["Surplus"]\n{words}\n')
    assert re.findall(r'commentary on "(\w+)"', lifebasis("run", job, "--docx", "r.docx").err) == ["Members", "Surplus"]
    assert "commentary" not in lifebasis("run", job).err
