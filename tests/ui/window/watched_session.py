"""Run as a program: does a full run and a tour of the window, and prints any sign of the network. It only watches."""

import json
import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

PROCESS = Path("/proc/self")
# Starting another program counts too, since that could do the talking.
EVENTS = ("socket.", "urllib.", "http.", "webbrowser.", "subprocess.", "os.system", "os.exec", "os.posix_spawn")
signs, heard = set(), set()


def hear(event, arguments):
    heard.add(event)
    if event.startswith(EVENTS) and event != "socket.gethostname":
        signs.add(f"{event} {arguments}")


def open_sockets():
    """Qt's own would not be heard by Python. Those that stay within the machine, as to the display, are left out."""
    links = set()
    for descriptor in (PROCESS / "fd").iterdir():
        with suppress(OSError):
            links.add(str(descriptor.readlink()))
    if sockets := {link for link in links if link.startswith("socket:")}:
        sockets -= {f"socket:[{line.split()[6]}]" for line in (PROCESS / "net/unix").read_text().splitlines()[1:]}
    return sockets


def watch_descriptors(inherited):
    while True:
        signs.update(open_sockets() - inherited)
        time.sleep(0.02)


def tour(job):
    from PySide6.QtWidgets import QApplication

    from main import main
    from tests.ui.window.waiting import settle
    from ui.launch import show_window
    from ui.pages import page_kinds

    _application = QApplication([])
    assert main(["run", job, "--xlsx", "out.xlsx", "--pdf", "out.pdf", "--json", "out.json"]) == 0
    window = show_window()
    window.controllers.opening.open(Path(job))
    settle(window)
    shown = 0
    for kind in page_kinds():
        page = window.workspace.go_to(kind.title, kind.tab)
        settle(window)
        window.show_manual()
        shown += page.is_current
    assert window.controllers.saving.save_to(Path("out.lifebasis"))
    return shown


if __name__ == "__main__":
    sys.addaudithook(hear)
    if PROCESS.exists():
        threading.Thread(target=watch_descriptors, args=(open_sockets(),), daemon=True).start()
    pages = tour(sys.argv[1])
    signs.update(name for name in sys.modules if name.endswith(".QtNetwork"))
    if PROCESS.exists() and "Qt6Network" in (PROCESS / "maps").read_text():
        signs.add("Qt's network library is loaded")
    print(json.dumps({"signs": sorted(signs), "pages": pages, "listening": "open" in heard}), flush=True)
    os._exit(0)
