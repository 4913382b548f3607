"""The shape of the package: who imports whom, and what is public."""

import ast
import dataclasses
import inspect
import re
import subprocess
import sys
from importlib import import_module

import pytest

from finkit import cli
from tests.faults import FAULTS, ROOT

MAY_IMPORT = {
    "inputs": set(),
    "one_d": {"inputs"},
    "two_d": {"inputs"},
    "symbolic": {"inputs"},
    "reproduce": {"inputs"},
    "course": {"inputs"},
    "view": {"inputs", "one_d", "two_d"},
    "homework": {"inputs", "one_d", "two_d"},
    "cli": {"inputs", "course", "reproduce", "homework"},
    "__init__": {"inputs", "one_d", "two_d", "view"},
    "__main__": {"cli"},
}
HEAVY = {"matplotlib", "ipywidgets", "pandas", "sympy", "pint", "IPython"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_run_one_way():
    for path in (ROOT / "finkit").rglob("*.py"):
        part = path.relative_to(ROOT / "finkit").parts[0].removesuffix(".py")
        for package, *inside in imports(path):
            if package == "finkit":
                assert inside[0] in MAY_IMPORT[part] | {part, "__version__"}, path
            if part in ("inputs", "one_d", "two_d"):
                assert package not in HEAVY, path


def test_solving_loads_nothing_heavy():
    code = (
        "import sys, finkit as fk\n"
        "fk.solve(fk.PinFin(length=1, diameter=0.01), k=200, h=9, T_base=9, T_ambient=0)\n"
        "fk.solve_fem(fk.WallFin(M=1, L_b=0, L_e=1, L_h=1))\n"
        "print(*sys.modules)"
    )
    assert not HEAVY & set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


def call_form(function):
    """The arguments and their defaults, without the annotations."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(parameters)))


def public_interface():
    for name in ["", ".symbolic", ".view", ".reproduce", ".homework"]:
        module = import_module(f"finkit{name}")
        for member in sorted(module.__all__):
            thing, path = getattr(module, member), f"finkit{name}.{member}"
            if not getattr(thing, "__module__", None) or not thing.__module__.startswith("finkit"):
                yield path
            elif inspect.isclass(thing) and issubclass(thing, Exception):
                yield f"{path}({thing.__base__.__name__})"
            elif inspect.isclass(thing):
                yield from class_interface(path, thing)
            else:
                yield path + (call_form(thing) if callable(thing) else "")
    commands = cli._parser()._subparsers._group_actions[0].choices
    for name, parser in commands.items():
        yield f"finkit {name} " + " ".join(
            "/".join(a.option_strings) or a.dest for a in parser._actions
        )


def class_interface(path, cls):
    # Results come from the solvers, so their constructors are no part of the promise.
    yield path + ("" if cls.__name__ in RETURNED else call_form(cls))
    fields = (
        [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    )
    for name in sorted({*fields, *dir(cls)}):
        if not name.startswith("_"):
            member = getattr(cls, name, None)
            yield f"    .{name}{call_form(member) if inspect.isroutine(member) else ''}"


RETURNED = {"Fin", "FinResult", "FinnedSurface", "Shot", "ArrayOptimum", "ArrayDesign"}
RETURNED |= {"WallFinResult", "SeriesResult", "FemResult", "Derivation"}


def test_the_public_interface_is_the_listed_one():
    """Lines may be added to the list. Changing or removing one breaks users' programs."""
    listed = (ROOT / "tests" / "public_interface.txt").read_text("utf-8").splitlines()
    assert list(public_interface()) == listed


def test_the_docs_name_everything_public_and_their_links_work():
    api = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in import_module("finkit").__all__ if f"`{name}`" not in api] == []
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for link in re.findall(r"\]\(([\w./-]+\.(?:md|ipynb|png))\)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), (page.name, link)


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_each_fault_can_still_be_planted(fault):
    text = (ROOT / fault.file).read_text("utf-8")
    assert fault.planted_in(text) != text


if __name__ == "__main__":
    print(*public_interface(), sep="\n")
