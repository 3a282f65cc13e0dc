"""What to tell a user whose oracle does not fit the qubit budget."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from groverc.circuit.netlist import Sandwich
from groverc.compiler.reflection import about_zero
from groverc.errors import Place
from groverc.frontend.source import place_in_line
from groverc.logic.graph import Kind
from groverc.logic.problem import Problem
from groverc.synth.options import Advice, Options, TooNarrowError
from groverc.synth.table_method import MAX_TABLE_BITS, WALK_BITS
from groverc.wording import amount


@contextmanager
def advising(problem: Problem, options: Options, reserved: int) -> Iterator[None]:
    """Adds a place and remedies to a refusal. `reserved` counts the oracle's outputs or its control."""
    try:
        yield
    except TooNarrowError as error:
        budget, least = options.max_qubits or 0, problem.bits + reserved
        place, cause = Place(problem.name), f", of which the inputs take {problem.bits}"
        if error.narrowest and error.smallest > least and options.method != "table":
            place, cause = (
                _longest_clause(problem) or _widest_line(problem, error.narrowest, least) or (place, cause)
            )
        remedy = _diffuser_needs(problem, options, error.smallest)
        if least <= budget:
            remedy += table_instead(problem, options)
        raise TooNarrowError(budget, error.smallest, error.narrowest, Advice(place, cause, remedy)) from None


def table_instead(problem: Problem, options: Options) -> str:
    """The end of a hint, where the table method could do without the ancillas."""
    if options.method == "table" or problem.bits > MAX_TABLE_BITS:
        return ""
    # Marks with no ancilla need rotations. Only building a large table tells if it has too many.
    flags = "--method table"
    flags += " --gates native" * (options.gates != "native") + " --optimize cx" * (options.optimize == "t")
    fits = "fits" if problem.bits <= WALK_BITS else "fits if the solutions are few or regular"
    return f"; or {flags}, which {fits}, but solves the problem classically to build the oracle"


def _longest_clause(problem: Problem) -> tuple[Place, str] | None:
    """Where the conditions are many clauses, as in CNF, the ancillas that join them are no one line's."""
    graph, clauses = problem.graph, problem.conditions
    operands = [graph.fanins[clause.literal >> 1] for clause in clauses]
    if len(clauses) < 2 or any(graph.kinds[x >> 1] is not Kind.INPUT for each in operands for x in each):
        return None
    longest = max(clauses, key=lambda clause: len(graph.fanins[clause.literal >> 1]))
    count = amount(len(clauses), "clause")
    return longest.place, f", for {amount(problem.bits, 'input')} and {count}, of which this is the longest"


def _widest_line(problem: Problem, netlist: Sandwich, first_ancilla: int) -> tuple[Place, str] | None:
    """The line whose steps write the most ancillas. Failing that, the condition with the most logic."""
    if not problem.source:
        return None
    ancillas: dict[int, set[int]] = {}
    for step in netlist.compute:
        if step.line and step.target >= first_ancilla:
            ancillas.setdefault(step.line, set()).add(step.target)
    lines = problem.source.split("\n")
    if ancillas := {line: wires for line, wires in ancillas.items() if line <= len(lines)}:
        line = max(sorted(ancillas), key=lambda each: len(ancillas[each]))
        share = f": {amount(len(ancillas[line]), 'ancilla')}"
    elif problem.conditions:
        largest = max(problem.conditions, key=lambda each: len(problem.graph.cone([each.literal])))
        line, share = largest.place.line, ""
    else:
        return None
    return place_in_line(problem.name, line, lines[line - 1]), f", and this line needs the most{share}"


def _diffuser_needs(problem: Problem, options: Options, width: int) -> str:
    """An oracle with no ancilla may be narrower than any search that uses it."""
    if width == problem.bits:
        try:
            about_zero(width, width, replace(options, max_qubits=width))
        except TooNarrowError as error:
            return f" ({error.smallest} for a search, with its diffuser)"
    return ""
