"""Pinned AND counts for circuits written with ANDs and NOTs only, so that a regression shows."""

import os
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from pysat.solvers import Solver

from groverc.frontend import load
from groverc.logic.graph import FALSE, Graph, Kind
from groverc.synth.passes.rewrite import and_count, rewrite


def differ(graph, a, b):
    return graph.or_(graph.and_(a, b ^ 1), graph.and_(a ^ 1, b))


def majority(graph, a, b, c):
    return graph.or_(graph.or_(graph.and_(a, b), graph.and_(a, c)), graph.and_(b, c))


def add(graph, xs, ys, carry=FALSE):
    bits = []
    for x, y in zip(xs, ys, strict=True):
        bits.append(differ(graph, differ(graph, x, y), carry))
        carry = majority(graph, x, y, carry)
    return [*bits, carry]


def multiply(graph, xs, ys):
    bits = [FALSE] * len(xs)
    for i, y in enumerate(ys):
        bits[i:] = add(graph, bits[i:], [graph.and_(x, y) for x in xs])
    return bits


def less(graph, xs, ys):
    """A tree of (less, equal) pairs."""
    layer = [(graph.and_(x ^ 1, y), differ(graph, x, y) ^ 1) for x, y in zip(xs, ys, strict=True)]
    while len(layer) > 1:
        pairs = zip(layer[::2], layer[1::2], strict=True)
        layer = [(graph.or_(hi[0], graph.and_(hi[1], lo[0])), graph.and_(hi[1], lo[1])) for lo, hi in pairs]
    return [layer[0][0]]


def choose(graph, selects, entries):
    for s in selects:
        pairs = zip(entries[::2], entries[1::2], strict=True)
        entries = [graph.or_(graph.and_(s, high), graph.and_(s ^ 1, low)) for low, high in pairs]
    return entries


def any_pair(graph, xs, _):
    return [graph.any_(graph.and_(a, b) for a, b in combinations(xs, 2))]


@pytest.mark.parametrize(
    ("build", "widths", "meaning", "ands"),
    [
        (add, (1, 1), lambda x, y: x + y, 1),
        (add, (4, 4), lambda x, y: x + y, 4),
        (add, (32, 32), lambda x, y: x + y, 32),
        (multiply, (4, 4), lambda x, y: x * y, 28),
        (multiply, (6, 6), lambda x, y: x * y, 66),
        (less, (4, 4), lambda x, y: x < y, 7),  # 4 would take a table of more than half the inputs.
        (less, (8, 8), lambda x, y: x < y, 13),  # A chain takes 8, but the search ends first.
        (choose, (3, 8), lambda x, y: y >> x & 1, 7),
        (any_pair, (3, 0), lambda x, _: x.bit_count() > 1, 1),
        (any_pair, (4, 0), lambda x, _: x.bit_count() > 1, 11),  # 3 would take a table of all inputs.
    ],
)
def test_small_circuits(build, widths, meaning, ands):
    graph, split = Graph(sum(widths)), widths[0]
    graph, roots = rewrite(graph, build(graph, graph.inputs[:split], graph.inputs[split:]))
    random = Random(0)
    for code in range(1 << sum(widths)) if sum(widths) <= 8 else [random.getrandbits(64) for _ in range(200)]:
        x, y = code % (1 << split), (code >> split) % (1 << widths[1])
        assert sum(bit << i for i, bit in enumerate(graph.evaluate(roots, code))) == meaning(x, y)
    assert and_count(graph, roots) == ands


def test_a_full_adder_is_two_xors_and_a_multiplexer():
    graph = Graph(3)
    a, b, c = graph.inputs
    graph, roots = rewrite(graph, add(graph, [a], [b], c))
    assert sorted(graph.kinds[node] for node in graph.cone(roots))[3:] == [Kind.XOR, Kind.XOR, Kind.MUX]


def equivalent(first, second):
    """By SAT, for two (graph, roots) of gates."""
    variables = 1 + len(first[0].inputs)
    with Solver(bootstrap_with=[[-1]]) as solver:

        def encode(graph, roots):
            names = {0: 1} | {literal >> 1: 2 + i for i, literal in enumerate(graph.inputs)}
            for node in graph.cone(roots):
                if operands := [names[x >> 1] * (-1) ** (x & 1) for x in graph.fanins[node]]:
                    if graph.kinds[node] is Kind.MUX:
                        names[node] = mux(*operands)
                        continue
                    names[node] = operands.pop()
                    for x in operands:
                        is_and = graph.kinds[node] is Kind.AND
                        names[node] = mux(x, names[node], 1) if is_and else mux(x, -names[node], names[node])
            return [names[x >> 1] * (-1) ** (x & 1) for x in roots]

        def mux(s, a, b):
            nonlocal variables
            variables = out = variables + 1
            solver.append_formula([[-s, -a, out], [-s, a, -out], [s, -b, out], [s, b, -out]])
            return out

        solver.add_clause([mux(x, -y, y) for x, y in zip(encode(*first), encode(*second), strict=True)])
        return not solver.solve()


@pytest.mark.skipif("GROVERC_PUBLIC_DATA" not in os.environ, reason="GROVERC_PUBLIC_DATA is not set")
@pytest.mark.parametrize(
    ("name", "ands"),
    [
        ("adder", 128),
        ("cavlc", 361),
        ("ctrl", 42),
        ("dec", 287),
        ("int2float", 95),
        ("priority", 242),
        ("router", 116),
    ],
)
def test_epfl_netlists(name, ands):
    problem = load(Path(os.environ["GROVERC_PUBLIC_DATA"], "aiger", f"{name}.aig"))
    graph, roots = rewrite(problem.graph, problem.outputs)
    assert equivalent((problem.graph, problem.outputs), (graph, roots))
    assert not equivalent((problem.graph, problem.outputs), (graph, [roots[0] ^ 1, *roots[1:]]))
    assert and_count(graph, roots) <= ands
