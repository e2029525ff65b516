"""What Lifebasis.exe runs. There is no console, so a failure to start is told in a box."""

import ctypes
import io
import sys
import traceback

if __name__ == "__main__" and sys.platform == "win32":
    sys.stdout = sys.stderr = said = io.StringIO()
    ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("Lifebasis")  # or the taskbar shows Python's icon
    try:
        from main import main

        status = main()
    except Exception:
        traceback.print_exc()
        status = 1
    if status:
        ctypes.windll.user32.MessageBoxW(None, said.getvalue()[-2000:], "Lifebasis", 0x10)
    sys.exit(status)
