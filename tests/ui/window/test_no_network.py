import json
import os
import subprocess
import sys

from PySide6.QtCore import QUrl

from ui.pages import page_kinds


def test_a_full_run_and_a_tour_of_the_window_open_no_socket(example, tmp_path, pytestconfig):
    command = [sys.executable, "-m", "tests.ui.window.watched_session", example / "valuation.toml"]
    settings = {**os.environ, "PYTHONPATH": str(pytestconfig.rootpath)}
    done = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout.splitlines()[-1]) == {"signs": [], "pages": len(page_kinds()), "listening": True}
    assert {path.suffix for path in tmp_path.glob("out.*")} >= {".xlsx", ".pdf", ".json", ".lifebasis"}


def test_the_manual_follows_only_links_to_its_own_pages(driver, tmp_path):
    (outside := tmp_path / "methods.md").write_text("# Not ours")
    driver.window.show_manual()
    text = driver.window.manual.text
    assert not text.openLinks() and not text.openExternalLinks()
    for link in (QUrl.fromLocalFile(outside), QUrl("../README.md")):
        text.anchorClicked.emit(link)
        assert text.source().fileName() == "window.md"
    text.anchorClicked.emit(QUrl("methods.md"))
    assert text.source().fileName() == "methods.md"
