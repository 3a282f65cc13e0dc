"""DIMACS CNF, with CryptoMiniSat's XOR lines, and DIMACS graphs."""

from __future__ import annotations

import re
from collections.abc import Iterator

from groverc.errors import Diagnostic, GrovercError, LimitError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers.edges import Listed, weight
from groverc.frontend.readers.lines import Lines
from groverc.layout import Unknown
from groverc.logic.graph import FALSE, Graph
from groverc.logic.problem import Condition, Problem

_STEPS_PER_VARIABLE = 20
_STEPS_PER_CLAUSE = 50


def statements_of(lines: Lines) -> Iterator[list[str]]:
    """The lines that are no comments, up to SATLIB's '%' trailer."""
    for words in lines:
        if words == ["%"]:
            if any(rest != ["0"] and rest[0][0] not in "cC" for rest in lines):
                raise lines.error("the file goes on after the '%' that ends it")
            return
        if words[0][0] not in "cC#%":
            yield words


def _header(lines: Lines, statements: Iterator[list[str]], kinds: tuple[str, ...], form: str) -> list[int]:
    words = next(statements, None)
    if words is None:
        raise GrovercError(f"the file has no '{form}' line", Place(lines.name))
    if len(words) != 4 or words[0].lower() != "p" or words[1].lower() not in kinds:
        hint = "name a file of weighted CNF with '.wcnf'" if words[0] == "h" else "comments start with 'c'"
        raise lines.error(f"expected '{form}'", hint=hint)
    return lines.integers(words[2:])


def read_cnf(text: str, name: str, limits: Limits) -> Problem:
    """Variable v is the bool `xv`, on qubit v - 1."""
    limits.check_lines(text, name)
    lines = Lines(text, name)
    statements = statements_of(lines)
    variables, promised = _header(lines, statements, ("cnf",), "p cnf VARIABLES CLAUSES")
    header = lines.place()
    if variables == 0:
        raise lines.error("there is nothing to search for: the formula has no variables")
    steps_left = limits.max_steps - _STEPS_PER_VARIABLE * variables
    if steps_left < 0:
        raise limits.refusal("max_steps", "reading the file", header)
    conditions: list[Condition] = []
    warnings: list[Diagnostic] = []
    try:
        graph = Graph(variables, max_nodes=limits.max_nodes)
        for is_xor, numbers, place in _clauses(lines, statements, variables):
            steps_left -= _STEPS_PER_CLAUSE + 2 * len(numbers)
            if steps_left < 0:
                raise limits.refusal("max_steps", "reading the file", place)
            graph.line = place.line
            literals = [graph.inputs[abs(number) - 1] ^ (number < 0) for number in numbers]
            conditions.append(Condition(graph.parity(literals) if is_xor else graph.any_(literals), place))
            if conditions[-1].literal == FALSE and not warnings:
                message = f"this clause is {'never true' if numbers else 'empty'}, so there is no solution"
                warnings.append(Diagnostic(message, place, severity="warning"))
        graph.line = 0
        predicate = graph.all_(condition.literal for condition in conditions)
    except LimitError as error:
        raise (
            error if error.diagnostic.place else limits.refusal("max_nodes", "the formula", lines.place())
        ) from None
    if len(conditions) != promised:
        message = f"the header promises {promised:,} clauses, but the file has {len(conditions):,}"
        hint = "is the file cut short, or a closing 0 missing?" if len(conditions) < promised else None
        warnings.insert(0, Diagnostic(message, header, hint, "warning"))
    unknowns = tuple(Unknown(f"x{i + 1}", "bool", i, 1, 2) for i in range(variables))
    return Problem(name, graph, unknowns, tuple(conditions), predicate, warnings=tuple(warnings), source=text)


def _clauses(
    lines: Lines, statements: Iterator[list[str]], variables: int
) -> Iterator[tuple[bool, list[int], Place]]:
    numbers: list[int] = []
    start: Place | None = None
    is_xor, last_line = False, 0
    for words in statements:
        last_line = lines.number
        if words[0][0] in "xX":
            if start is not None:
                raise lines.error("the clause before this XOR line has no closing 0")
            is_xor, start, words = True, lines.place(), " ".join(words)[1:].split()
        elif words[0] in ("a", "e"):
            raise lines.error("quantifiers (QDIMACS) are not supported", words[0])
        elif words[0] in ("p", "P"):
            raise lines.error("the file has a second 'p' line")
        if "c" in words:
            words = words[: words.index("c")]
        for number in lines.integers(words, signed=True):
            start = start or lines.place()
            if abs(number) > variables:
                hint = "raise the count in the 'p cnf' line"
                raise lines.error(
                    f"variable {abs(number)} is past the {variables} of the header", str(number), hint
                )
            if number:
                numbers.append(number)
            else:
                yield is_xor, numbers, start
                is_xor, numbers, start = False, [], None
    if start is not None:
        # A last clause on one line is clear without its 0. Several lines may be several clauses.
        if start.line != last_line:
            raise GrovercError("this clause has no closing 0", start, "end each clause with 0")
        yield is_xor, numbers, start


def read_graph(text: str, name: str) -> list[Listed]:
    """Each line's edge, with vertices from 0."""
    lines = Lines(text, name)
    statements = statements_of(lines)
    vertices, promised = _header(lines, statements, ("edge", "edges", "col"), "p edge VERTICES EDGES")
    header = lines.place()
    edges: list[Listed] = []
    for words in statements:
        if words[0].lower() == "n":  # a vertex's weight
            continue
        if (
            words[0].lower() != "e"
            or len(words) not in (3, 4)
            or not re.fullmatch(r"[-+.0-9eE]*", "".join(words[3:]))
        ):
            raise lines.error("expected an edge, as 'e VERTEX VERTEX' or 'e VERTEX VERTEX WEIGHT'")
        u, v = ends = lines.integers(words[1:3])
        for end in ends:
            if not 1 <= end <= vertices:
                raise lines.error(f"vertex {end} is outside 1..{vertices}", str(end))
        edges.append((u - 1, v - 1, *map(weight, words[3:])))
    listed, different = len(edges), len({frozenset(edge[:2]) for edge in edges})
    # Published files count an edge once or in both directions, whichever way they list it.
    if promised not in (listed, different, 2 * different):
        raise GrovercError(f"the header promises {promised:,} edges, but the file has {listed:,}", header)
    return edges
