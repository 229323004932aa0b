"""List what a release promises to keep: python tools/promises.py COMMIT

It writes tests/released/promises/COMMIT.json. A name there is a path, such as
"srgm_lib.laplace_test().p_value", in which "()" stands for the class that a function returns.
"""

import ast
import inspect
import io
import json
import os
import pkgutil
import re
import subprocess
import sys
import tarfile
import tempfile
import typing
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SAVED = ROOT / "tests" / "released" / "promises"
# The modules whose names docs/api.md lists.
DOCUMENTED = re.compile(
    r"srgm_lib\.(plots|tables|widgets|report|audit\.falsifying|papers\.(ahmad|shrivastava)"
    r"|worksheet(\.findings|\.pictures)?)"
)
ATTRIBUTE = object()  # stands for an attribute that only instances have


def find(path: str) -> Any:
    """What a path names in the library that is imported. AttributeError if it is gone."""
    thing: Any = import_module("srgm_lib")
    for step in path.split(".")[1:]:
        name = step.removesuffix("()")
        if hasattr(thing, name):
            thing = getattr(thing, name)
        elif inspect.ismodule(thing):
            thing = import_module(f"{thing.__name__}.{name}")
        elif inspect.isclass(thing) and name in members(thing):
            thing = ATTRIBUTE
        else:
            raise AttributeError(f"{path} is gone")
        if step.endswith("()"):
            thing = returned_class(thing)
    return thing


def is_ours(thing: Any) -> bool:
    return str(getattr(thing, "__module__", "")).startswith("srgm_lib")


def members(cls: type) -> set[str]:
    """The public methods and attributes that our own code gives a class or its instances."""
    names: set[str] = set()
    for base in filter(is_ours, cls.__mro__):
        names |= {*vars(base), *inspect.get_annotations(base)}
        for method in filter(inspect.isfunction, vars(base).values()):
            names |= assigned_attributes(method)
    return {name for name in names if not name.startswith("_")}


def assigned_attributes(method: Any) -> set[str]:
    try:
        tree = ast.parse(f"if True:\n{inspect.getsource(method)}")
    except (OSError, SyntaxError):  # it was written by dataclass or NamedTuple
        return set()
    stored = [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
    ]
    return {node.attr for node in stored if ast.unparse(node.value) == "self"}


def returned_class(function: Any) -> type | None:
    if not inspect.isfunction(function):
        return None
    hint = function.__annotations__.get("return")
    if isinstance(hint, str):
        hint = function.__globals__.get(hint)
    is_class = inspect.isclass(hint) and not typing.get_args(hint)
    return hint if is_class and is_ours(hint) else None


def arguments(thing: Any) -> list[list[Any]]:
    """Each argument's name, kind and default (None if it must be given)."""
    return [
        [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(thing).parameters.items()
    ]


def code_of_the_chapters(folder: Path) -> Iterator[str]:
    for path in sorted(folder.glob("notebooks/**/*.ipynb")):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        yield "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def names_used_in(code: str) -> Iterator[str]:
    nodes = list(ast.walk(ast.parse(code)))
    imported = {"srgm": "srgm_lib"}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("srgm_lib"):
            imported |= {a.asname or a.name: f"{node.module}.{a.name}" for a in node.names}
    yield from imported.values()
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, *rest = ast.unparse(node.value).split(".")
            if first in imported and all(map(str.isidentifier, rest)):
                owner = ".".join([imported[first], *rest])
                if inspect.ismodule(find(owner)):
                    yield f"{owner}.{node.attr}"


def promises(folder: Path) -> dict[str, Any]:
    """Those of the release in `folder`, whose library must be the one that Python imports."""
    library = import_module("srgm_lib")
    modules = [module.name for module in pkgutil.walk_packages(library.__path__, "srgm_lib.")]
    chapters = list(code_of_the_chapters(folder))
    page = (folder / "docs" / "api.md").read_text(encoding="utf-8")
    waiting = [f"srgm_lib.{name}" for name in library.__all__]
    for module in filter(DOCUMENTED.fullmatch, modules):
        listed = set(re.findall(r"`(\w+)", page)) & set(dir(import_module(module)))
        own = [name for name in sorted(listed) if is_at_home(module, name)]
        waiting += [f"{module}.{name}" for name in own]
    waiting += sorted({name for code in chapters for name in names_used_in(code)})

    names: dict[str, Any] = {}
    opened: set[type] = set()
    for path in waiting:  # which grows, by the members of each class and what each call returns
        thing = find(path)
        has_arguments = inspect.isfunction(thing) or inspect.isclass(thing)
        if not path.endswith("()"):
            is_error = inspect.isclass(thing) and issubclass(thing, Exception)
            names[path] = arguments(thing) if has_arguments and not is_error else None
        if inspect.isclass(thing) and thing not in opened:
            opened.add(thing)
            waiting += [f"{path}.{name}" for name in sorted(members(thing))]
        elif returned_class(thing):
            waiting.append(f"{path}()")
    return {
        "modules": modules,
        "models": library.model_names(),
        "datasets": library.datasets(),
        "exercises": sorted(set(re.findall(r'check\(\s*"([\d.]+)"', "\n".join(chapters)))),
        **names,
    }


def is_at_home(module: str, name: str) -> bool:
    """Whether the module offers that name, and has not merely imported it for its own use."""
    offered = getattr(import_module(module), "__all__", None)
    if offered is not None:
        return name in offered
    return getattr(find(f"{module}.{name}"), "__module__", None) == module


def record(commit: str) -> None:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        released = os.environ | {"PYTHONPATH": folder}
        text = subprocess.check_output([sys.executable, __file__], cwd=folder, env=released)
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in json.loads(text).items()]
    (SAVED / f"{commit}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    if sys.argv[1:]:
        record(sys.argv[1])
    else:  # as `record` calls it, inside the release
        print(json.dumps(promises(Path.cwd())))
