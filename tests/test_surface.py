"""What a released groverc offered is still there. `surface.json` only ever grows.

After adding to the surface, run this file with GROVERC_UPDATE_GOLDEN=1 to record it.
"""

import contextlib
import dataclasses
import inspect
import json
import os
import tempfile
from importlib import import_module
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import groverc
from groverc.cli import main

RECORD = Path(__file__).with_name("surface.json")
# The modules that the manual names. Without an `__all__`, the names that it mentions are listed.
MODULES = {
    "groverc": None,
    "groverc.plugin": None,
    "groverc.plugin.blocks": ["deferred", "flattened"],
    "groverc.plugin.text": ["header", "literal", "one_line"],
    "groverc.plugin.sdk": ["import_sdk", "sdk_errors"],
    "groverc.circuit.gates": ["GATES", "Gate", "GateSpec"],
    "groverc.circuit.program": ["Block", "Call", "Program"],
}
PROBLEM = ["-e", "var x: uint[3]; require x == 5"]
COMMANDS = {
    "compile": ["compile", *PROBLEM],
    "compile a listing": ["compile", *PROBLEM, "--emit", "logic"],
    "run": ["run", *PROBLEM, "--seed", "1"],
    "run a goal": ["run", "-e", "var x: uint[3]; maximize x", "--seed", "1"],
    "run a collision": ["run", "-e", "var x: uint[3]; collide x // 2", "--seed", "1"],
    "count": ["count", *PROBLEM],
    "count by phases": ["count", *PROBLEM, "--quantum", "--seed", "1"],
    "verify": ["verify", *PROBLEM],
    "verify a wrong oracle": ["verify", *PROBLEM, "--oracle", "wrong.qasm"],
    "estimate": ["estimate", "-e", "var x: uint[3]; require x * x > 20"],
    "estimate on machines": ["estimate", *PROBLEM, "--optimize", "cx", "--physical", "--max-depth", "2**40"],
    "decode": ["decode", "x.gq", "counts.json", "--order", "qiskit"],
    "draw": ["draw", *PROBLEM, "-o", "x.svg"],
}
FILES = {
    "x.gq": PROBLEM[1],
    "counts.json": '{"101": 9}',
    "wrong.qasm": 'OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; z q[0];',
}


def parameters(name, function):
    """How each may be passed, and what it means to leave it out."""
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name == "self":
            continue
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield f"{name}({each.name} at {position})"
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{name}({each.name})"
        if isinstance(each.default, int | float | str | tuple | None):
            yield f"{name}({each.name}={each.default!r})"


def members(name, value):
    yield name
    if isinstance(value, dict):
        yield from (f"{name}[{key}]" for key in value)
    elif inspect.isfunction(value):
        yield from parameters(name, value)
    elif inspect.isclass(value):
        yield from (f"{name} is a {base.__name__}" for base in value.__mro__ if issubclass(base, Exception))
        fields = (
            [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        )
        for attribute in {*fields, *dir(value)} - set(dir(Exception)):
            if not attribute.startswith("_"):
                yield from members(f"{name}.{attribute}", getattr(value, attribute, None))
        if value.__name__ in ("Oracle", "Limits", "Cost", "Routed", "Block", "Program", "GrovercError"):
            yield from parameters(name, value)


def names():
    for module, listed in MODULES.items():
        module = import_module(module)
        for name in listed or module.__all__:
            yield from members(f"{module.__name__}.{name}", getattr(module, name))
    oracle = groverc.compile(groverc.parse("a & b"))
    for value in (oracle, oracle.phase(), oracle.search()):
        kind = type(value).__name__
        yield from (f"groverc.{kind}.{name}" for name in dir(value) if not name.startswith("_"))


def flags():
    for name, command in main.commands.items():
        for option in command.params:
            for flag in option.opts if isinstance(option, click.Option) else ():
                yield f"{name} {flag}"
                yield from (f"{name} {flag} {choice}" for choice in getattr(option.type, "choices", ()))


def paths(prefix, data):
    if isinstance(data, list):
        yield from (path for item in data for path in paths(prefix, item))
    elif isinstance(data, dict):
        for key, value in data.items():
            yield f"{prefix}.{key}"
            yield from paths(f"{prefix}.{key}", value)


def json_keys():
    runner = CliRunner()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for file, text in FILES.items():
            Path(file).write_text(text)
        for name, arguments in COMMANDS.items():
            yield from paths(name, json.loads(runner.invoke(main, [*arguments, "--json"]).stdout))


@pytest.mark.parametrize("part", [names, flags, json_keys])
def test_the_released_surface_is_kept(part):
    record, found = json.loads(RECORD.read_text()), set(part())
    if os.environ.get("GROVERC_UPDATE_GOLDEN"):
        record[part.__name__] = sorted(found.union(record.get(part.__name__, ())))
        RECORD.write_text(json.dumps(record, indent=1) + "\n")
    assert record[part.__name__]
    assert set(record[part.__name__]) - found == set()
