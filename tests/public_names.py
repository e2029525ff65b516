"""Lists a release's public names and their arguments. Run it in that release as `python -m tests.public_names`."""

import ast
import inspect
import json
from importlib import import_module
from pathlib import Path


def arguments(held):
    """In order. One that must be named starts with *, and one with a default ends with =."""
    try:
        found = inspect.signature(held).parameters.values() if callable(held) else ()
    except (TypeError, ValueError):
        return []
    return [
        "*" * (each.kind is each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in found
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
    ]


def _defined(body):
    for node in body:
        targets = getattr(node, "targets", None) or [getattr(node, "target", None)]
        held = [each for target in targets for each in getattr(target, "elts", [target])]
        names = [each.id for each in held if isinstance(each, ast.Name)]
        names = [node.name] if isinstance(node, ast.FunctionDef | ast.ClassDef) else names
        yield from ((name, node) for name in names if not name.startswith("_"))


def names_in(path):
    module = import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
    found = {name: arguments(getattr(module, name)) for name in getattr(module, "__all__", ())}
    for name, node in _defined(ast.parse(path.read_text("utf-8")).body):
        held = getattr(module, name)
        found[name] = arguments(held) if isinstance(node, ast.FunctionDef | ast.ClassDef) else []
        for method, inner in _defined(node.body) if isinstance(node, ast.ClassDef) else ():
            if isinstance(inner, ast.FunctionDef):
                found[f"{name}.{method}"] = arguments(getattr(held, method))
    return module.__name__, {name: " ".join(each) for name, each in found.items()}


if __name__ == "__main__":
    paths = sorted(path for package in ("calc", "models") for path in Path(package).rglob("*.py"))
    print(json.dumps(dict(map(names_in, paths)), indent=0))
