"""`add FOLDER` or `remove FOLDER`, on the user's PATH. NSIS would cut a long PATH short, so Python edits it."""

import sys


def edited(path: str, folder: str, *, add: bool) -> str:
    """Every other entry stays exactly as it was."""
    entries = path.split(";") if path else []
    others = [entry for entry in entries if entry.rstrip("\\").casefold() != folder.casefold()]
    if not add:
        return ";".join(others)
    return ";".join([*entries, folder]) if others == entries else path


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            old, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            old, kind = "", winreg.REG_EXPAND_SZ
        if (new := edited(old, sys.argv[2], add=sys.argv[1] == "add")) != old:
            winreg.SetValueEx(key, "Path", 0, kind, new)
