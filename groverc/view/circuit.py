"""The search as a diagram: step by step while that is legible, and otherwise folded into boxes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from groverc.api.circuit import Search, parts_of
from groverc.api.display.labels import shorten, titled
from groverc.circuit.cost import cost_of
from groverc.circuit.gates import Gate
from groverc.circuit.netlist import COPY, Cube, Step
from groverc.circuit.program import Block, Call
from groverc.compiler.formulas import step_text
from groverc.compiler.listings import source_lines, wire_names
from groverc.logic.problem import Problem
from groverc.synth import Synthesis
from groverc.view.diagram import Diagram, Fold, Section, Symbol, Wire, pack
from groverc.view.picture import Picture
from groverc.wording import amount, number

_MOST_WIRES = 20
_MOST_COLUMNS = 26
_MOST_MIRRORED = 10
_MOST_BUNDLES = 8
_MOST_FORMULAS = 8
_MOST_LINES = 5
_NEUTRAL, _COMPUTE, _MARK, _DIFFUSER = "#f3f5f7", "#e1edfa", "#fde5cd", "#e0f2e7"


def step_symbols(step: Step, formulas: list[Step]) -> list[Symbol]:
    """Controls and a flip for an AND. Any other step is a numbered box, and joins `formulas`."""
    target, table, operands = step.target, step.table, step.operands
    literals = [literal for parity in operands for literal in parity]
    if table == COPY and len(operands) == 1:
        return [{literal >> 1: str(~literal & 1), target: "flip"} for literal in literals]
    wires = {literal >> 1 for literal in literals}
    if table.bit_count() == 1 and len(wires) == len(literals) == len(operands):
        row = table.bit_length() - 1
        controls = {literal >> 1: str((row >> j ^ literal) & 1) for j, literal in enumerate(literals)}
        return [{**controls, target: "flip"}]
    formulas.append(step)
    return [{**{literal >> 1: "read" for literal in literals}, target: f"f{len(formulas)}"}]


def _mark_symbol(cube: Cube) -> Symbol:
    return {literal >> 1: str(~literal & 1) for literal in cube} or {0: "−1"}


def _bundles(problem: Problem, width: int) -> list[Wire]:
    wires = [Wire(shorten(u.name, 20), bundle=len(u.qubits)) for u in problem.unknowns if u.qubits]
    if len(wires) > _MOST_BUNDLES:
        *middle, last = wires[_MOST_BUNDLES - 2 :]
        rest = Wire(f"({len(middle):,} more)", bundle=sum(wire.bundle for wire in middle))
        wires = [*wires[: _MOST_BUNDLES - 2], rest, last]
    ancillas = width - problem.bits
    if ancillas > 0:
        wires.append(Wire("ancilla" if ancillas == 1 else "ancillas", True, ancillas))
    return wires


def _gate_counts(steps: Sequence[Gate | Call], width: int) -> str:
    return f"{number(cost_of(Block('', tuple(steps)), width).cx)} CX"


def _busiest_lines(problem: Problem, steps: Sequence[Step]) -> list[str]:
    source, counts = source_lines(problem), Counter(step.line for step in steps if step.line)
    return [
        f"{amount(count, 'step')} for line {line}:  {shorten(source.get(line, ''), 64)}".removesuffix(":  ")
        for line, count in counts.most_common(_MOST_LINES)
    ]


def _folded(oracle: Synthesis, rows: int) -> list[Section]:
    first, last = oracle.sections
    gates, netlist = oracle.block.steps, oracle.netlist
    steps = amount(len(netlist.compute), "step")
    parts = [
        ("compute", _COMPUTE, steps, gates[:first]),
        ("mark", _MARK, amount(len(netlist.marks[0]), "phase"), gates[first:last]),
        ("uncompute", _COMPUTE, "backwards", gates[last:]),
    ]
    return [
        Section(name, colour, Fold(rows, [summary, _gate_counts(part, oracle.width)]))
        for name, colour, summary, part in parts
    ]


def _unfolded(problem: Problem, oracle: Synthesis) -> tuple[list[Wire], list[Section], list[str]] | None:
    """The oracle step by step, with its wires and a key, unless that is too large to read."""
    netlist, width = oracle.netlist, oracle.width
    if width > _MOST_WIRES or len(netlist.compute) > _MOST_WIRES * _MOST_COLUMNS:
        return None
    formulas: list[Step] = []
    compute = pack([symbol for step in netlist.compute for symbol in step_symbols(step, formulas)])
    mark = pack([_mark_symbol(cube) for cube in netlist.marks[0]])
    names = [shorten(name, 20) for name in wire_names(problem, width)]
    key = [f"f{i} is the step  {step_text(step, names)}" for i, step in enumerate(formulas, 1)]
    if (
        len(compute) + len(mark) > _MOST_COLUMNS
        or len(key) > _MOST_FORMULAS
        or any(len(line) > 150 for line in key)
    ):
        return None
    *_, uncompute = _folded(oracle, width)
    if len(compute) <= _MOST_MIRRORED:
        uncompute = Section("uncompute", _COMPUTE, compute[::-1])
    sections = [Section("compute", _COMPUTE, compute), Section("mark", _MARK, mark), uncompute]
    if key:
        key.insert(
            0,
            "A box reads its ◆ wires. t ^= f flips t where f is true; ~ is not, & is and, | is or, ^ is xor.",
        )
    if not compute:
        key.append("This oracle needs no computing: it marks the inputs as they are.")
    wires = [Wire(name, row >= problem.bits) for row, name in enumerate(names)]
    return wires, sections, key


def circuit_diagram(search: Search) -> Diagram:
    compiled, plan = parts_of(search)
    problem, start, varied = compiled.problem, plan.start, len(plan.iterates) > 1
    angle = plan.iterates[0].oracle if len(plan.iterates) == 1 else math.pi
    oracle = compiled.bit() if varied else compiled.phase(angle)
    width = max(search.qubits, oracle.width)
    effect = "flip the sign" if angle == math.pi else f"turn the phase by {angle:.3f}"
    detail = None if varied else _unfolded(problem, oracle)
    if detail:
        wires, middle, key = detail
        footnotes = [
            f"● asks for 1 and ○ for 0. Where they all hold, ⊕ flips its wire; dots with no ⊕ {effect}.",
            *key,
        ]
        if extra := width - oracle.width:
            footnotes.append(
                f"The diffuser's gates use {amount(extra, 'ancilla')} that the picture leaves out."
            )
    else:
        wires = _bundles(problem, width)
        middle = _folded(oracle, len(wires))
        footnotes = _busiest_lines(problem, oracle.netlist.compute)
    inputs = range(sum(not wire.ancilla for wire in wires))
    even = len(start.gates) == start.bits and all(gate.name == "h" for gate in start.gates) and start.is_even
    layer = [{row: "H"} for row in inputs]
    diffuser: list[list[Symbol]] | Fold
    if varied:
        middle = [Section("oracle", _COMPUTE, Fold(len(wires), ["bit oracle, phase,", "bit oracle"]))]
        diffuser = Fold(len(wires), ["a phase on", "the start state"])
        footnotes.append("Fixed-point search has new angles in each round.")
    elif detail and even:
        diffuser = [layer, [dict.fromkeys(inputs, "0")], layer]
    else:
        gates = [
            step for block in search.program.body.blocks() if block.name == "diffuser" for step in block.steps
        ]
        diffuser = Fold(len(wires), ["reflect", _gate_counts(gates, width)] if gates else ["reflect"])
    if oracle.lowering.erases:
        footnotes.append("An AND onto an ancilla that was 0 is uncomputed by measuring it.")
    sections = [
        Section("start", _NEUTRAL, [layer] if even else Fold(len(inputs), ["prepare"])),
        *middle,
        Section("diffuser", _DIFFUSER, diffuser),
        Section("measure", _NEUTRAL, [[{row: "M"} for row in inputs]]),
    ]
    repeats = "once" if search.iterations == 1 else f"{number(search.iterations)} times"
    repeated = (1, len(middle) + 1, repeats)
    brackets = [repeated] if varied else [(1, 3, "oracle"), repeated]
    ancillas = amount(width - problem.bits, "ancilla") if width > problem.bits else "no ancilla"
    cost = f"An oracle call costs {number(oracle.cost.cx)} CX."
    subtitle = f"{amount(problem.bits, 'input qubit')} and {ancillas}. {cost}"
    return Diagram(titled("Search circuit", problem), subtitle, wires, sections, brackets, footnotes)


def draw_circuit(search: Search) -> Picture:
    diagram = circuit_diagram(search)
    return Picture(diagram.title, diagram.paint, search.notes)
