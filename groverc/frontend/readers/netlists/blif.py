"""Combinational circuits in BLIF, the Berkeley Logic Interchange Format. The first model is the circuit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from groverc.errors import Diagnostic, GrovercError, Place
from groverc.frontend.hints import counted
from groverc.frontend.limits import Limits
from groverc.frontend.readers.budget import Budget
from groverc.frontend.readers.lines import Lines
from groverc.frontend.readers.netlists.covers import Gates, statements
from groverc.frontend.readers.netlists.netlist import Netlist

_TO_NAMES = "write the circuit with '.names' alone, as ABC does after 'strash'"
_HAS_STATE = (
    "the circuit has state, so it is no function of its inputs",
    "unroll it for a fixed number of steps first",
)
_REFUSED = {
    **dict.fromkeys([".latch", ".mlatch", ".start_kiss"], _HAS_STATE),
    ".gate": ("the file does not say what a library's gate computes", _TO_NAMES),
    ".blackbox": ("the file does not say what a black box computes", _TO_NAMES),
    ".search": ("other files are not read", "copy their models to the end of this file"),
}
# Timing, and Yosys's annotations, do not bear on the function.
_IGNORED = {
    *(".area", ".delay", ".wire_load_slope", ".wire", ".clock", ".cycle", ".clock_event"),
    *(".input_arrival", ".output_required", ".input_drive", ".output_load", ".max_input_load"),
    *(".default_input_arrival", ".default_output_required", ".default_input_drive"),
    *(".default_output_load", ".default_max_input_load", ".attr", ".param", ".cname"),
}
_STEPS_PER_NET = 30


@dataclass
class _Cover:
    reads: list[str]
    sets: str
    place: Place
    cubes: list[str] = field(default_factory=list)
    value: str = "1"
    """What the net is where a cube holds."""


class _Subcircuit(NamedTuple):
    model: str
    pins: list[tuple[str, str]]
    """A port of the model, and the net that it is joined to."""
    place: Place


@dataclass
class _Model:
    name: str
    inputs: dict[str, Place] = field(default_factory=dict)
    outputs: list[tuple[str, Place]] = field(default_factory=list)
    covers: list[_Cover] = field(default_factory=list)
    subcircuits: list[_Subcircuit] = field(default_factory=list)


_Net = tuple[int, str]
"""The number of an instance of a model, and a name in that model."""
_Drivers = dict[_Net, tuple[int, _Cover]]
"""The cover that sets each net, after the instance whose nets it reads."""


def read(text: str, name: str, limits: Limits) -> Netlist:
    budget = Budget(name, limits)
    warnings: list[Diagnostic] = []
    models = _models(Lines(text, name), budget, warnings)
    if not models:
        raise GrovercError("the file has no model", Place(name))
    top = next(iter(models.values()))
    drivers = _flattened(top, models, budget)
    gates = Gates(list(top.inputs), budget)
    wires = {(0, net): wire for net, wire in zip(top.inputs, gates.inputs, strict=True)}
    outputs = [_wire((0, net), place, drivers, wires, gates) for net, place in top.outputs]
    return gates.netlist([net for net, _ in top.outputs], outputs, warnings)


def _models(lines: Lines, budget: Budget, warnings: list[Diagnostic]) -> dict[str, _Model]:
    models: dict[str, _Model] = {}
    model: _Model | None = None
    cover: _Cover | None = None
    for words in statements(lines, budget):
        keyword = words[0].lower()
        if keyword[0] != ".":
            _add_row(cover, words, lines)
            continue
        cover = None
        if keyword == ".model" or not models:
            name = " ".join(words[1:]) if keyword == ".model" else ""
            if name in models:
                raise lines.error(f"the file has a second model {name[:40]!r}")
            model = models[name] = _Model(name)
        if model is None:
            raise lines.error("expected '.model' after '.end'")
        if keyword == ".end":
            model = None
        elif keyword == ".exdc":
            message = "don't-cares are ignored: each output is what the model above computes"
            warnings.append(Diagnostic(message, lines.place(), severity="warning"))
            model = _Model("")  # takes what follows, and is dropped
        elif keyword != ".model" and keyword not in _IGNORED:
            cover = _add_statement(model, keyword, words[1:], lines)
    return models


def _add_statement(model: _Model, keyword: str, rest: list[str], lines: Lines) -> _Cover | None:
    """Returns the cover, if rows may follow."""
    place = lines.place()
    if keyword == ".inputs":
        for net in rest:
            if net in model.inputs:
                raise lines.error(f"the input {net[:40]!r} is listed twice", net)
            model.inputs[net] = place
    elif keyword == ".outputs":
        model.outputs += [(net, place) for net in rest]
    elif keyword == ".names":
        if not rest:
            raise lines.error("expected the inputs and the output after '.names'")
        model.covers.append(_Cover(rest[:-1], rest[-1], place))
        return model.covers[-1]
    elif keyword == ".conn":
        if len(rest) != 2:
            raise lines.error("expected '.conn FROM TO'")
        model.covers.append(_Cover(rest[:1], rest[1], place, ["1"]))
    elif keyword == ".subckt":
        pins = [(port, net) for port, _, net in (word.partition("=") for word in rest[1:])]
        if not rest or not all(port and net for port, net in pins):
            raise lines.error("expected '.subckt MODEL PORT=NET ...'")
        model.subcircuits.append(_Subcircuit(rest[0], pins, place))
    elif keyword in _REFUSED:
        cause, hint = _REFUSED[keyword]
        raise lines.error(f"'{keyword}' is not supported: {cause}", keyword, hint)
    else:
        raise lines.error(f"unknown keyword {keyword[:40]!r}", keyword)
    return None


def _add_row(cover: _Cover | None, words: list[str], lines: Lines) -> None:
    if cover is None:
        raise lines.error("expected a keyword such as '.names'", words[0], "comments start with '#'")
    cube, value = "".join(words[:-1]), words[-1]
    if len(cube) != len(cover.reads) or cube.strip("01-") or value not in ("0", "1"):
        inputs = counted(len(cover.reads), "input")
        raise lines.error(f"expected a row of {inputs} ('0', '1' or '-'), a space, and then '0' or '1'")
    if cover.cubes and value != cover.value:
        raise lines.error("the rows of one '.names' must all end in 1, or all in 0")
    cover.cubes.append(cube)
    cover.value = value


def _flattened(top: _Model, models: dict[str, _Model], budget: Budget) -> _Drivers:
    """Each subcircuit becomes an instance of its model, joined to its user by buffers."""
    drivers: _Drivers = {}

    def drive(instance: int, model: _Model, source: int, cover: _Cover) -> None:
        budget.spend(_STEPS_PER_NET)
        if (instance, cover.sets) in drivers or (source == instance and cover.sets in model.inputs):
            raise GrovercError(f"{cover.sets[:40]!r} is an input, or is set already", cover.place)
        drivers[instance, cover.sets] = source, cover

    pending: list[tuple[int, _Model, tuple[str, ...]]] = [(0, top, (top.name,))]
    instances = 0
    while pending:
        outer, model, path = pending.pop()
        for cover in model.covers:
            drive(outer, model, outer, cover)
        for subcircuit in model.subcircuits:
            used, place = _model_of(subcircuit, models, path, budget.limits), subcircuit.place
            budget.spend(_STEPS_PER_NET + len(path) + len(used.outputs))
            instances += 1
            outputs = {net for net, _ in used.outputs}
            for port, net in subcircuit.pins:
                if port in used.inputs:
                    drive(instances, used, outer, _Cover([net], port, place, ["1"]))
                elif port not in outputs:
                    raise GrovercError(f"the model {used.name[:40]!r} has no port {port[:40]!r}", place)
                elif net in model.inputs:
                    raise GrovercError(f"{net[:40]!r} is an input, or is set already", place)
                else:
                    drive(outer, model, instances, _Cover([port], net, place, ["1"]))
            pending.append((instances, used, (*path, used.name)))
    return drivers


def _model_of(
    subcircuit: _Subcircuit, models: dict[str, _Model], path: tuple[str, ...], limits: Limits
) -> _Model:
    name, _, place = subcircuit
    if name not in models:
        hint = "a cell of a library, such as a gate or a flip-flop, is not read; add its model to the file"
        raise GrovercError(f"the file has no model {name[:40]!r}", place, hint)
    if name in path:
        raise GrovercError(f"the model {name[:40]!r} contains itself", place)
    if len(path) >= limits.max_depth:
        raise limits.refusal("max_depth", "this subcircuit", place)
    return models[name]


def _wire(root: _Net, place: Place, drivers: _Drivers, wires: dict[_Net, int], gates: Gates) -> int:
    """Make the gates that a net needs. A cover may stand before those that it reads."""
    opened: set[_Net] = set()
    pending = [(root, place, False)]
    while pending:
        net, reader, is_ready = pending.pop()
        if net in wires:
            continue
        if net not in drivers:
            raise GrovercError(
                f"nothing sets {net[1][:40]!r}",
                reader,
                "is it missing from '.inputs', or from a '.subckt' line?",
            )
        instance, cover = drivers[net]
        reads = [(instance, name) for name in cover.reads]
        gates.budget.spend(4 + 2 * len(reads) + len(cover.cubes) * (1 + len(reads) // 16))
        if is_ready:
            wires[net] = gates.cover(cover.cubes, [wires[each] for each in reads]) ^ (cover.value == "0")
        elif net in opened:
            raise GrovercError(f"{net[1][:40]!r} depends on itself: the circuit has a cycle", cover.place)
        else:
            opened.add(net)
            pending += [(net, reader, True), *((each, cover.place, False) for each in reads)]
    return wires[root]
