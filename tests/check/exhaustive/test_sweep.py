import random
import tracemalloc
from concurrent.futures import Executor, Future

import numpy as np
import pytest

from groverc.check import evaluate, sweep, sweep_count, sweep_work
from groverc.check.exhaustive import kernel, marked, pool
from groverc.check.symbolic.linear import coordinates
from groverc.check.symbolic.net import Net
from groverc.circuit.netlist import COPY, TOFFOLI, Sandwich, Step
from groverc.errors import BackendError, InternalError, LimitError
from groverc.logic.graph import Graph, Kind


def random_netlist(rng, inputs):
    width = inputs + 4
    steps = []
    for _ in range(rng.randrange(25)):
        target = rng.randrange(width)
        others = [literal for literal in range(2 * width) if literal >> 1 != target]
        operands = tuple(tuple(rng.sample(others, rng.randint(1, 3))) for _ in range(rng.randrange(6)))
        steps.append(Step(target, rng.getrandbits(1 << len(operands)), operands))
    cubes = tuple(tuple(rng.sample(range(2 * width), rng.randrange(5))) for _ in range(rng.randrange(3)))
    return Sandwich(inputs, width, tuple(steps), (cubes,))


def is_marked(netlist, state):
    def value(literal):
        return (state >> (literal >> 1) ^ literal) & 1

    for step in netlist.compute:
        row = sum(sum(map(value, operand)) % 2 << j for j, operand in enumerate(step.operands))
        state ^= (step.table >> row & 1) << step.target
    return sum(all(map(value, cube)) for cube in netlist.marks[0]) % 2


def one_of(bits, free=0):
    """Marks the codes whose bits from `free` up are all set."""
    return Sandwich(bits, bits, (), ((tuple(range(2 * free, 2 * bits, 2)),),))


@pytest.mark.parametrize(("listed", "kept"), [(4096, 1 << 25), (3, 1 << 25), (40, 64), (0, 0)])
def test_the_marked_set_is_that_of_one_input_at_a_time(monkeypatch, listed, kept):
    monkeypatch.setattr(kernel, "CHUNK_BITS", 6)
    monkeypatch.setattr(kernel, "_TASK_WORK", 1)
    monkeypatch.setattr("groverc.check.exhaustive.sweep._MOST_LISTED", listed)
    monkeypatch.setattr(marked, "KEPT_BYTES", kept)
    rng = random.Random(listed)
    for inputs in [*range(11), 10, 10, 3, 4, 5]:
        netlist = random_netlist(rng, inputs)
        truth = np.array([is_marked(netlist, code) for code in range(1 << inputs)], bool)
        found = sweep(netlist)
        assert found.count == sweep_count(netlist) == truth.sum()
        assert found.codes().tolist() == np.flatnonzero(truth).tolist()
        assert found.contains(range(1 << inputs)).tolist() == truth.tolist()
        for wanted in (True, False):
            expected = np.flatnonzero(truth == wanted)
            ranks = rng.sample(range(len(expected)), len(expected))
            assert found.select(ranks, marked=wanted).tolist() == expected[ranks].tolist()
        with pytest.raises(IndexError):
            found.nth(found.count)


def test_every_kind_of_node_is_read_as_the_graph_reads_it():
    rng = random.Random(1)
    for _ in range(40):
        graph = Graph(6)
        literals = [1, *graph.inputs]
        for _ in range(8):
            some = [rng.choice(literals) ^ rng.getrandbits(1) for _ in range(5)]
            total = graph.total({literal: rng.randint(1, 9) for literal in some})
            literals += [graph.all_(some[:3]), graph.parity(some), graph.mux(*some[:3])]
            literals += [graph.table(some[:n], rng.getrandbits(1 << n)) for n in (3, 5)]
            literals += [graph.read_total(Kind.BIT, total, rng.randrange(7))]
            literals += [graph.read_total(k, total, rng.randint(-2, 40)) for k in (Kind.EQUAL, Kind.AT_LEAST)]
        rows = [graph.evaluate(literals, code) for code in range(64)]
        expected = [sum(bit << j for j, bit in enumerate(row)) for row in rows]
        assert evaluate(graph, literals, range(64)).tolist() == expected
        assert sweep_count((graph, literals[-1])) == sum(row[-1] for row in rows)


@pytest.mark.parametrize("free", [2, 29])
def test_memory_does_not_grow_with_the_inputs_or_the_solutions(free):
    reports = []
    tracemalloc.start()
    found = sweep(one_of(30, free), progress=lambda *report: reports.append(report))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1 << 25
    assert (found.count, found.nth(1)) == (1 << free, (1 << 30) - (1 << free) + 1)
    assert reports == sorted(reports) and reports[-1] == (1 << 30, 1 << 30)


class Unreliable(Executor):
    def __init__(self, period):
        self.period, self.sent = period, 0

    def submit(self, task, *arguments):
        self.sent += 1
        future = Future()
        if self.sent % self.period:
            future.set_result(task(*arguments))
        else:
            future.set_exception(ConnectionError("worker lost"))
        return future


def test_lost_tasks_are_sent_again_and_few_are_in_flight():
    executor = Unreliable(5)
    for done, result in enumerate(pool.in_order(lambda n: n, range(500), executor)):
        assert result == done
        assert executor.sent <= (done + pool.IN_FLIGHT) * 5 // 4 + 2
    assert done == 499
    with pytest.raises(BackendError, match="worker lost"):
        sweep_count(one_of(8), executor=Unreliable(1))


def test_hopeless_work_is_known_at_once():
    assert sweep_work(one_of(31)) > sweep_work(one_of(30)) * 2 > 1 << 25
    assert sweep_work(one_of(128)) > 1 << 100
    with pytest.raises(LimitError, match="2\\^128"):
        sweep(one_of(128))


@pytest.mark.parametrize("step", [Step(0, COPY, ((0,),)), Step(1, TOFFOLI, ((0,), (0, 3)))])
def test_a_step_that_cannot_be_undone_is_refused(step):
    with pytest.raises(InternalError, match="own target"):
        sweep(Sandwich(2, 2, (step,), ((),)))


def test_many_fingerprints_are_not_taken_for_dependent():
    net = Net(1000)
    basis, masks = coordinates([net.prints[x] for x in [*net.inputs, net.xor(*net.inputs[:2]) ^ 1]])
    assert (len(basis), masks[-1]) == (1000, 0b111)


def test_a_node_that_only_synthesis_makes_is_refused():
    graph = Graph(2)
    both = graph.and_(*graph.inputs)
    for kind in (Kind.MACRO, Kind.OUTPUT):
        graph.kinds[both >> 1] = kind
        with pytest.raises(InternalError, match=kind.name):
            sweep((graph, both))
