"""Lays out the program as it will be installed, then packs that twice.

Lifebasis.exe        opens the window
bin/lifebasis.exe    the console command; Windows ignores capitals, so it needs a folder of its own
program/             Python, with `app` (ours) and `lib` (the dependencies) inside
"""

import hashlib
import io
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import distribution, distributions
from pathlib import Path
from tempfile import TemporaryDirectory

from installer import licences
from installer.contents import copy_program, unused
from installer.icon import write_ico
from installer.windows import HERE, pin
from models import __version__
from models.errors import InputError


@dataclass(frozen=True)
class Inputs:
    python: Path
    sha256: str
    firm_library: Path | None
    wine: Sequence[str]
    trial: bool


def build(inputs: Inputs, out: Path) -> list[Path]:
    for tool in ("makensis", *_emulator(inputs)[:1]):
        if not shutil.which(tool):
            raise InputError(f"{tool} is not on the PATH. See docs/install.md for what the build needs.")
    out.mkdir(parents=True, exist_ok=True)
    name = f"Lifebasis-{__version__}{'-trial' if inputs.trial else ''}"
    with TemporaryDirectory(dir=out) as scratch:
        folder, setup = Path(scratch) / "Lifebasis", out / f"{name}-setup.exe"
        _lay_out(inputs, folder)
        kilobytes = sum(path.stat().st_size for path in folder.rglob("*")) // 1024
        _makensis("setup.nsi", SOURCE=folder, OUT=setup, KILOBYTES=kilobytes)
        return [setup, Path(shutil.make_archive(str(out / f"{name}-portable"), "zip", scratch, folder.name))]


def unpack_python(archive: Path, sha256: str, target: Path) -> str:
    """Returns its version, such as 3.12. It then looks only in its own folders, whatever other Python there is."""
    content = archive.read_bytes()
    if (found := hashlib.sha256(content).hexdigest()) != sha256.strip().lower():
        raise InputError(f"{archive}: Its SHA-256 is {found}, which is not the one given. Download it again.")
    target.mkdir(parents=True, exist_ok=True)
    if zipfile.is_zipfile(archive):
        with zipfile.ZipFile(io.BytesIO(content)) as parts:
            for part in parts.infolist():
                if not part.is_dir():
                    (target / Path(part.filename).name).write_bytes(parts.read(part))
    search_path = next(target.glob("python3*._pth"), None)
    if search_path is None:
        raise InputError(f'{archive}: It is not Python\'s "Windows embeddable package (64-bit)". Use that.')
    search_path.write_text(f"{search_path.stem}.zip\n.\napp\nlib\n")
    return f"3.{search_path.stem.removeprefix('python3')}"


def console_launcher() -> bytes:
    """The stub that pip gives every command, then the Python to start and what it is to run."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr(zipfile.ZipInfo("__main__.py"), "from main import main\nraise SystemExit(main())\n")
    stub = Path(str(distribution("distlib").locate_file("distlib/t64.exe"))).read_bytes()
    return stub + b"#!<launcher_dir>\\..\\program\\python.exe\r\n" + script.getvalue()


def _lay_out(inputs: Inputs, folder: Path) -> None:
    program = folder / "program"
    version = unpack_python(inputs.python, inputs.sha256, program)
    copy_program(program / "app", inputs.firm_library)
    for name in ("start_window.py", "user_path.py"):
        shutil.copyfile(HERE / name, program / "app" / name)

    lib, pinned = program / "lib", pin.TRIAL if inputs.trial else pin.RELEASE
    install = [*pin.UV, "install", "--python", sys.executable, "--python-version", version, *pin.FOR_WINDOWS]
    subprocess.run([*install, "--link-mode", "copy", "--require-hashes", "-r", pinned, "--target", lib], check=True)
    packages = [*distributions(path=[str(lib)]), distribution("distlib")]
    text = licences.licence_text(packages, {f"Python {version}": program / "LICENSE.txt"})
    (folder / licences.FILE_NAME).write_text(text, encoding="utf-8", newline="\r\n")
    _prune(lib)

    _compile(program, _emulator(inputs))

    write_ico(program / "lifebasis.ico")
    _makensis("launcher.nsi", SOURCE=folder, OUT=folder / "Lifebasis.exe")
    (folder / "bin").mkdir()
    (folder / "bin" / "lifebasis.exe").write_bytes(console_launcher())


def _prune(lib: Path) -> None:
    for name in unused(path.relative_to(lib).as_posix() for path in list(lib.rglob("*")) if path.is_file()):
        (lib / name).unlink()
    for path in sorted(lib.rglob("*"), reverse=True):
        if path.is_dir() and not any(path.iterdir()):
            path.rmdir()


def _compile(program: Path, emulator: Sequence[str]) -> None:
    """Unchecked, since a zip or a copy changes the times of files, and Python would then compile at every start."""
    command = ["-m", "compileall", "-q", "-f", "--invalidation-mode", "unchecked-hash", "app", "lib"]
    # Through pipes, since under wine Python can't start with a file as its output.
    done = subprocess.run([*emulator, program / "python.exe", *command], cwd=program, input=b"", capture_output=True)
    if done.returncode:
        raise InputError(f"The bytecode can't be compiled.\n{(done.stdout + done.stderr).decode(errors='replace')}")


def _emulator(inputs: Inputs) -> Sequence[str]:
    return () if sys.platform == "win32" else inputs.wine


def _makensis(script: str, **values: object) -> None:
    defined = [f"-D{name}={value}" for name, value in {"VERSION": __version__, **values}.items()]
    subprocess.run(["makensis", "-V2", "-WX", *defined, HERE / script], check=True)
