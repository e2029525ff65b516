import subprocess
import sys

LOAD = """
import gc, sys
from PySide6.QtCore import QObject
from ui.shell.preloading import load_analyses
load_analyses()
gc.unfreeze()
print("pyqtgraph" in sys.modules, [each for each in gc.get_objects() if QObject in type(each).__mro__])
"""


def test_the_pages_load_without_making_a_qt_object():
    """They are loaded off the window's thread, where one would belong to a thread that then ends."""
    assert subprocess.run([sys.executable, "-c", LOAD], capture_output=True, text=True).stdout.strip() == "True []"
