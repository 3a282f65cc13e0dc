"""Parts that Hadamards and CXs spread over the solutions of equations over GF(2): by linear algebra.

A *form* is an XOR of inputs and a constant: bit 0 is the constant, and bit q + 1 stands for qubit q.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from groverc.check.simulation.angles import HALF_TURN, is_zero, to_radians, to_units
from groverc.check.simulation.operations import FIXED_PHASES
from groverc.check.states.conditions import Bdd
from groverc.check.states.effort import Effort
from groverc.check.states.parts import Fault, Finding, Part, support
from groverc.check.symbolic.linear import Span
from groverc.logic.graph import Graph, Kind
from groverc.truth import set_bits

_Phase = tuple[list[int], int]
"""An angle that applies where all the forms are 1."""


def _value(form: int, code: int) -> int:
    return (form & (code << 1 | 1)).bit_count() & 1


def _follow(part: Part) -> tuple[dict[int, int], list[int], list[_Phase]] | None:
    """Each qubit as a form in the outcomes of the Hadamards, the qubits that these acted on, and phases."""
    forms = dict.fromkeys(part.qubits, 0)
    spread: list[int] = []
    phases: list[_Phase] = []
    for name, qubits, angle in part.gates:
        target = qubits[-1]
        if name == "x":
            forms[target] ^= 1
        elif name == "cx":
            forms[target] ^= forms[qubits[0]]
        elif name == "h" and forms[target] < 2 and target not in spread:
            if forms[target]:
                phases.append(([2 << target], HALF_TURN))
            forms[target] = 2 << target
            spread.append(target)
        elif name in FIXED_PHASES or name in ("p", "cp"):
            phases.append(([forms[qubit] for qubit in qubits], FIXED_PHASES.get(name, to_units(angle))))
        else:
            return None
    return forms, spread, phases


def _parities(graph: Graph, conditions: Sequence[int]) -> dict[int, int]:
    """The form of each node that is plainly one."""
    forms = {0: 0}
    for node in graph.cone(conditions):
        fanins = graph.fanins[node]
        if graph.kinds[node] is Kind.INPUT:
            forms[node] = 2 << graph.data[node]
            continue
        if graph.kinds[node] is Kind.BIT and graph.data[node] == 0:
            total = fanins[0] >> 1
            fanins = tuple(x for x, w in zip(graph.fanins[total], graph.data[total], strict=True) if w & 1)
        elif graph.kinds[node] is not Kind.XOR:
            continue
        if all(literal >> 1 in forms for literal in fanins):
            forms[node] = 0
            for literal in fanins:
                forms[node] ^= forms[literal >> 1] ^ literal & 1
    return forms


def _hidden_equations(
    graph: Graph, qubits: Sequence[int], conditions: Sequence[int], effort: Effort
) -> list[int] | None:
    """Forms that are all 0 just where the conditions hold, if there are such: guessed, and then compared."""
    # Bits of equal weight go side by side, or an equation between words would have a huge diagram.
    weights = {
        graph.data[term >> 1]: weight
        for node in graph.cone(conditions)
        if graph.kinds[node] is Kind.SUM
        for term, weight in zip(graph.fanins[node], graph.data[node], strict=True)
        if graph.kinds[term >> 1] is Kind.INPUT
    }
    bdd = Bdd(graph, sorted(qubits, key=lambda qubit: weights.get(qubit, 0)), effort)
    allowed = bdd.conjunction(conditions)
    effort.spend(len(qubits) ** 2 // 4)
    least = bdd.member(allowed)
    moves = {qubit: bdd.member(allowed, 1 << qubit) ^ least for qubit in qubits}
    equations = [
        2 << bound | least >> bound & 1 | sum(2 << free for free in qubits if moves[free] >> bound & 1)
        for bound in qubits
        if not moves[bound]
    ]
    zeros = (bdd.parity(bdd.inputs[q] for q in set_bits(form >> 1)) ^ ~form & 1 for form in equations)
    return equations if bdd.all_(zeros) == allowed else None


def _equations(graph: Graph, conditions: Sequence[int], effort: Effort) -> list[int] | None:
    parities = _parities(graph, conditions)
    equations = []
    others: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for literal in conditions:
        if literal >> 1 in parities:
            equations.append(parities[literal >> 1] ^ ~literal & 1)
        else:
            others[support(graph, literal)].append(literal)
    for qubits, literals in others.items():
        hidden = _hidden_equations(graph, qubits, literals, effort)
        if hidden is None:
            return None
        equations += hidden
    return equations


def _free_moves(equations: Sequence[int], qubits: Sequence[int]) -> list[int]:
    """A basis of the differences between solutions."""
    columns, moves = Span(), []
    for qubit in qubits:
        column = sum((form >> qubit + 1 & 1) << i for i, form in enumerate(equations))
        if not columns.add(column, 1 << qubit):
            moves.append(columns.reduced(column, 1 << qubit)[1])
    return moves


def check_affine(graph: Graph, part: Part, effort: Effort) -> Finding | None:
    """For a part without ancillas. None if the gates or the conditions are of another kind."""
    followed = _follow(part)
    equations = _equations(graph, part.conditions, effort) if followed else None
    if followed is None or equations is None:
        return None
    forms, spread, phases = followed
    effort.spend(len(part.qubits) * (len(spread) + len(equations)) // 8)

    def code_at(outcomes: int) -> int:
        return sum(_value(form, outcomes) << qubit for qubit, form in forms.items())

    def phase_at(outcomes: int) -> int:
        return sum(angle for factors, angle in phases if all(_value(form, outcomes) for form in factors))

    base = code_at(0)
    neighbours = [code_at(1 << qubit) for qubit in spread]
    for code in (base, *neighbours):
        if any(_value(form, code) for form in equations):
            return Finding(base, Fault("extra", code))
    reached = Span((code ^ base, 0) for code in neighbours)
    for move in _free_moves(equations, part.qubits):
        if reached.reduced(move)[0]:
            return Finding(base, Fault("missing", base ^ move))
    if not phases:
        return Finding(base)
    effort.spend(len(spread) * len(phases))
    for qubit, code in zip(spread, neighbours, strict=True):
        turn = phase_at(1 << qubit) - phase_at(0)
        if not is_zero(turn):
            return Finding(base, Fault("phase", code, base, to_radians(turn)))
    return None
