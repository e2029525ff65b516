"""Every public name of the last release still imports from its old place, and takes its old arguments."""

import json
import subprocess
import sys
from enum import EnumType
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from calc.moved_names import MOVED
from tests.public_names import arguments

RELEASED = json.loads((Path(__file__).parent / "data" / "public_names.json").read_text())


def takes(now, then):
    """The old arguments keep their places and defaults, and any new one has a default."""
    by_name = {each.strip("*="): each for each in now}
    placed = [each.strip("=") for each in then if not each.startswith("*")]
    old = {each.strip("*=") for each in then}
    return (
        [each.strip("=") for each in now[: len(placed)]] == placed
        and all(by_name.get(each.strip("*="), "").endswith("=") for each in then if each.endswith("="))
        and old <= set(by_name)
        and all(each.endswith("=") for name, each in by_name.items() if name not in old)
    )


def test_every_released_name_keeps_its_place_and_its_arguments():
    broken = []
    for module, names in RELEASED.items():
        for name, then in names.items():
            try:
                held = reduce(getattr, name.split("."), import_module(module))
            except (ImportError, AttributeError):
                broken.append(f"{module}:{name} is missing")
                continue
            # An enumeration's arguments are Python's own, and differ between its versions.
            if then and not isinstance(held, EnumType) and not takes(arguments(held), then.split()):
                broken.append(f"{module}:{name} took ({then}), and takes ({' '.join(arguments(held))})")
    assert not broken, "\n".join(broken)


def test_every_line_of_the_table_leads_somewhere():
    for old, new in MOVED.items():
        module, _, name = old.partition(":")
        found = import_module(module)
        if name:
            place, _, new_name = new.partition(":")
            assert getattr(found, name) is getattr(import_module(place), new_name or name)
        elif new:
            assert set(found.__all__) >= {each for each in vars(import_module(new)) if not each.startswith("_")}


def test_an_old_path_works_as_a_scripts_first_import():
    script = (
        "from models.analyses.workings.valuation import value; import models.analyses.workings.claims as old;"
        "from models.analyses.workings import fates; from models.analyses.workings.shifts import *;"
        "print(value.__module__, old.Part.__name__)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert done.stdout.split() == ["models.engine.valuation.liabilities", "Part"], done.stderr


def test_a_name_that_never_existed_is_still_an_error():
    with pytest.raises(ImportError):
        from models.analyses.workings.valuation import nothing  # noqa: F401
