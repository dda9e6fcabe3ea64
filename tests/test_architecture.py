"""Imports point one way, as docs/architecture.md says."""

import ast
import re
from graphlib import TopologicalSorter
from importlib import import_module

from spcfactors.catalogue import engine
from tests.support import ROOT

# A part may import only itself and parts on earlier lines.
LAYERS = [
    {"messages"},
    {"inputs"},
    {"numerics"},
    {"tabulating", "catalogue"},
    {"builders", "formats", "reading"},
    {"commands", "writing"},
    {"producing"},
    {"audit", "_api"},
    {"__init__"},
    {"cli"},
    {"__main__"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
NUMERICS = [
    "tools",
    "distributions",
    "ranges",
    "estimates",
    "order_statistics",
    "discrete",
    "charts",
    "run_lengths",
    "inference",
]
PACKAGE = ROOT / "spcfactors"
MODULES = {".".join(path.relative_to(PACKAGE).with_suffix("").parts): path for path in PACKAGE.rglob("*.py")}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("spcfactors"):
            for alias in node.names:
                parts = [*node.module.split(".")[1:], alias.name]
                options = (parts, [*parts, "__init__"], parts[:-1], [*parts[:-1], "__init__"])
                yield next(name for name in map(".".join, options) if name in MODULES)


def test_each_part_imports_only_those_below_it():
    for name, path in MODULES.items():
        part = name.split(".")[0]
        for other in {module.split(".")[0] for module in imported(path)} - {part}:
            assert LEVEL[other] < LEVEL[part], f"{name} imports {other}"


def test_each_folder_of_the_engine_imports_only_those_before_it():
    for name, path in MODULES.items():
        if name.startswith("numerics.") and name != "numerics.__init__":
            used = {module.split(".")[1] for module in imported(path) if module.startswith("numerics.")}
            assert used <= set(NUMERICS[: NUMERICS.index(name.split(".")[1]) + 1]), name


def test_no_modules_import_each_other():
    order = TopologicalSorter({name: set(imported(path)) for name, path in MODULES.items()}).static_order()
    assert set(order) == set(MODULES)


def test_the_catalogue_gets_the_modules_that_type_checkers_see():
    nodes = ast.walk(ast.parse(MODULES["catalogue.engine"].read_text(encoding="utf-8")))
    declared = [(node.module, node.names[0].name) for node in nodes if "numerics" in getattr(node, "module", "")]
    assert len(declared) > 15
    used = re.findall(r"engine\.(\w+)\.(\w+)", "".join(path.read_text(encoding="utf-8") for path in MODULES.values()))
    folders = {name: folder for folder, name in declared}
    for module, name in used:
        assert getattr(getattr(engine, module), name).function is getattr(
            import_module(f"{folders[module]}.{module}"), name
        )
