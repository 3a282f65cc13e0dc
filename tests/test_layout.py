"""The shape of the source, where the import rules cannot see it."""

import ast
import graphlib
import tomllib
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]
PACKAGES = [path.parent for path in (ROOT / "groverc").rglob("__init__.py")]


def test_every_package_is_shipped():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert {".".join(path.relative_to(ROOT).parts) for path in PACKAGES} <= set(listed)


def test_no_folder_is_crowded():
    assert max(len(list(path.glob("*.py"))) for path in PACKAGES) <= 16


def test_no_module_imports_a_package_that_imports_it():
    graph = grimp.build_graph("groverc", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(imports)


def private_names(tree):
    """Those that a module defines, and those that it takes from anything but `self`."""
    defined, taken = set(), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
        elif isinstance(node, ast.Attribute):
            (defined if isinstance(node.ctx, ast.Store) else taken).add(node.attr)
        elif isinstance(node, ast.ImportFrom):
            taken.update(alias.name for alias in node.names)
    return defined, {name for name in taken if name.startswith("_") and not name.endswith("_")}


def test_no_package_reads_the_private_names_of_another():
    defined, taken = {}, {}
    for package in PACKAGES:
        found = [private_names(ast.parse(path.read_text())) for path in package.glob("*.py")]
        defined[package], taken[package] = (set().union(*names) for names in zip(*found, strict=True))
    ours = set().union(*defined.values()) - {"_replace"}  # also a method of every named tuple
    for package in PACKAGES:
        assert taken[package] & ours <= defined[package], package
