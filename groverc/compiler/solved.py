"""Notice when simplifying a predicate has solved it. This only tells the user, and changes no circuit.

A *form* is an affine function of the inputs: bit 0 is its constant, and bit i + 1 stands for input i.
"""

from __future__ import annotations

from functools import reduce
from operator import xor

from groverc.logic.graph import TRUE, Graph, Kind
from groverc.logic.structure import conjuncts

_MOST_INPUTS = 4096
_MOST_VISITS = 200_000


def is_solved(graph: Graph, root: int, *, substitute: bool) -> bool:
    """Whether all the conditions are linear, or those that are leave one candidate.

    With `substitute`, the linear conditions are put into the others, as happens when they go onto wires.
    """
    if root == TRUE or len(graph.inputs) > _MOST_INPUTS:
        return False
    conditions = conjuncts(graph, [root])
    nodes = graph.cone(conditions)
    inputs = sum(graph.kinds[node] is Kind.INPUT for node in nodes)
    equations: dict[int, int] = {}
    repeats = _MOST_VISITS // (len(nodes) + 1) if substitute else 0
    for _ in range(1 + repeats):
        forms, rank = _forms(graph, nodes, equations), len(equations)
        linear = [forms[x >> 1] ^ x & 1 ^ 1 for x in conditions if x >> 1 in forms]
        for form in linear:
            if form := _reduced(form, equations):
                equations[form.bit_length()] = form
        if len(linear) == len(conditions) or len(equations) >= inputs or 1 in equations:
            return True
        if len(equations) == rank:
            break
    return False


def _reduced(form: int, equations: dict[int, int]) -> int:
    """The least form that equals this one where the equations, keyed by their length, are 0."""
    rest = 0
    while form:
        top = 1 << form.bit_length() - 1
        if form.bit_length() in equations:
            form ^= equations[form.bit_length()]
        else:
            form, rest = form ^ top, rest | top
    return rest


def _forms(graph: Graph, nodes: list[int], equations: dict[int, int]) -> dict[int, int]:
    """The nodes that are affine where the equations hold."""
    forms = {0: 0}
    for node in nodes:
        kind, fanins = graph.kinds[node], graph.fanins[node]
        known = [forms[x >> 1] ^ x & 1 for x in fanins if x >> 1 in forms]
        complete = len(known) == len(fanins)
        if kind is Kind.INPUT:
            forms[node] = _reduced(2 << graph.data[node], equations)
        elif kind is Kind.XOR and complete:
            forms[node] = reduce(xor, known)
        elif kind is Kind.AND:
            factors = set(known) - {1}
            if 0 in factors or any(form ^ 1 in factors for form in factors):
                forms[node] = 0
            elif complete and len(factors) < 2:
                forms[node] = factors.pop() if factors else 1
        elif kind is Kind.MUX and complete:
            select, high, low = known
            if select <= 1 or high == low:
                forms[node] = high if select == 1 else low
            elif high == low ^ 1:
                forms[node] = select ^ low
        elif kind is Kind.TABLE and complete and max(known) <= 1:
            forms[node] = graph.data[node] >> sum(bit << j for j, bit in enumerate(known)) & 1
    return forms
