"""Whether an oracle shows the answer, which its user must then be told."""

from __future__ import annotations

from groverc.compiler.solved import is_solved
from groverc.logic.graph import FALSE, Graph, Kind
from groverc.logic.problem import Problem
from groverc.logic.structure import conjuncts
from groverc.synth import Synthesis
from groverc.synth.options import Options
from groverc.synth.passes.table_tests import fold_table_tests

TABLE_NOTE = "this oracle comes from the truth table: the compiler has already solved the problem"
VALUES_NOTE = "this oracle was built from a list of the values of the function, or of a step of it"
_VERDICT = "the oracle shows the answer, and the problem needed no search"
_REMEDY = "--method literal builds the conditions as they are written"


def disclosure(problem: Problem, oracle: Synthesis, options: Options) -> str | None:
    """The note for a phase or bit oracle, if it needs one."""
    if problem.predicate == FALSE or _states_its_answer(problem):
        return None
    folds = options.method != "literal"
    network, (root,) = oracle.network
    # Placing substitutes conditions too, and has gone all the way if no more than a comparison is left.
    as_cheap_as_comparing = oracle.block.toffolis <= 2 * problem.bits
    if is_solved(network, root, substitute=folds and as_cheap_as_comparing):
        cause = "the conditions simplify to a comparison with the solution"
    elif folds and _is_one_list(problem):
        cause = "the conditions come to the list of the entries that pass"
    else:
        return None
    return f"{cause}: {_VERDICT}; {_REMEDY}" if folds else f"{cause}: {_VERDICT}"


def _reads_inputs(graph: Graph, node: int) -> bool:
    return all(graph.kinds[literal >> 1] is Kind.INPUT for literal in graph.fanins[node])


def _states_its_answer(problem: Problem) -> bool:
    """As `x == 11` and `a & ~b` do. Their author needs no note."""
    if problem.computes or any(unknown.kind == "list" for unknown in problem.unknowns):
        return False
    graph = problem.graph

    def is_stated(node: int) -> bool:
        if graph.kinds[node] is Kind.SUM:  # the bits of one unknown have distinct weights
            return _reads_inputs(graph, node) and len(set(graph.data[node])) == len(graph.data[node])
        if graph.kinds[node] is Kind.AND:  # such as the bound of a domain, `x < 3` on two bits
            qubits = [graph.data[x >> 1] for x in graph.fanins[node]]
            return _reads_inputs(graph, node) and any(
                each.element_bits > 1 and all(qubit in each.qubits for qubit in qubits)
                for each in problem.unknowns
            )
        if graph.kinds[node] is Kind.XOR:
            return _reads_inputs(graph, node)
        return graph.kinds[node] in (Kind.INPUT, Kind.EQUAL, Kind.AT_LEAST)

    return all(map(is_stated, graph.cone(conjuncts(graph, [problem.predicate]))))


def _is_one_list(problem: Problem) -> bool:
    """Whether the one unknown picks an entry, and nothing is left to compute from that entry."""
    graph = problem.graph
    (unknown, *others) = problem.unknowns
    if others or unknown.elements > 1 or not (graph.table_tests or unknown.kind == "list"):
        return False
    graph, roots = fold_table_tests(graph, [problem.predicate])
    nodes = graph.cone(roots)
    tables = [node for node in nodes if graph.kinds[node] is Kind.TABLE]
    sums = [node for node in nodes if graph.kinds[node] is Kind.SUM]
    return bool(tables) and all(_reads_inputs(graph, node) for node in tables + sums)
