"""A formula as clauses, by Tseitin's encoding."""

from __future__ import annotations

from groverc.check.symbolic.net import AND2, conjuncts
from groverc.search.solutions.formula import Formula


def clauses_of(formula: Formula) -> list[list[int]]:
    """Variable i + 1 is input i. The inputs decide every other variable, so the count is the formula's."""
    net = formula.net
    # A condition that is an OR is one clause, and needs no variable of its own.
    required = [[x ^ 1 for x in conjuncts(net, [root ^ 1])] for root in conjuncts(net, formula.roots)]
    gates = net.cone(literal for clause in required for literal in clause)
    variables = {node: i for i, node in enumerate([*range(1, formula.bits + 1), 0, *gates], 1)}

    def signed(literal: int) -> int:
        return -variables[literal >> 1] if literal & 1 else variables[literal >> 1]

    clauses = [[signed(1)], *([signed(x) for x in clause or [0]] for clause in required)]
    for gate in gates:
        kind, first, second = net.nodes[gate]
        out, a, b = variables[gate], signed(first), signed(second)
        if kind == AND2:
            clauses += [-out, a], [-out, b], [out, -a, -b]
        else:
            clauses += [-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]
    return clauses
