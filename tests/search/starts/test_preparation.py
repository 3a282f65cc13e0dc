import math
import random
from itertools import combinations, groupby, permutations

import numpy as np
import pytest

from groverc.circuit.cost import counts_of_gate
from groverc.circuit.gates import GATES, expand
from groverc.search.starts.preparation import prepare
from groverc.search.starts.spaces import Affine, Arrangement, FixedWeight, Values


def intervals_of(numbers):
    runs = [[n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda x: x[1] - x[0])]
    return tuple((run[0], run[-1] + 1) for run in runs)


def placed(number, qubits):
    return sum(1 << qubit for i, qubit in enumerate(qubits) if number >> i & 1)


def scattered(rng, count):
    return tuple(rng.sample(range(count + 1), count))


def cost(space, measure="cx"):
    return sum(counts_of_gate(gate.name, gate.angle)[measure] for gate in prepare(space, 1000).gates)


def assert_even(space, members):
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Statevector

    width = max(space.qubits) + 1
    gates, ancillas, _ = prepare(space, width, 0)
    assert ancillas == 0
    assert {qubit for gate in gates for qubit in gate.qubits} <= set(space.qubits)
    circuit = QuantumCircuit(width)
    for name, qubits, angle in gates:
        getattr(circuit, name)(*[angle] * GATES[name].takes_angle, *qubits)
    expected = np.zeros(1 << width)
    expected[members] = len(members) ** -0.5
    assert np.allclose(Statevector(circuit).data, expected, atol=1e-10), space


def sparse_state(gates):
    """For wide spaces with few members."""
    state = {0: 1}
    for name, qubits, angle in expand(gates):
        bit = 1 << qubits[-1]
        if name in ("x", "cx"):
            state = {c ^ bit * (name == "x" or c >> qubits[0] & 1): a for c, a in state.items()}
        elif name in ("h", "ry"):
            cos, sin = (math.cos(angle / 2), math.sin(angle / 2)) if name == "ry" else (0.5**0.5,) * 2
            after = {}
            for low in {code & ~bit for code in state}:
                zero, one = state.get(low, 0), state.get(low | bit, 0) * (-1 if name == "h" else 1)
                after[low], after[low | bit] = cos * zero - sin * one, sin * zero + cos * one
            state = {code: amplitude for code, amplitude in after.items() if abs(amplitude) > 1e-13}
        else:
            eighths = {"z": 4, "s": 2, "sdg": -2, "t": 1, "tdg": -1, "p": 0}[name]
            phase = complex(np.exp(1j * (angle + eighths * math.pi / 4)))
            state = {c: a * phase if c & bit else a for c, a in state.items()}
    return state


def assert_sparse(space, members, most_ancillas=None):
    gates, ancillas, _ = prepare(space, 1000, most_ancillas)
    assert ancillas <= (2 if most_ancillas is None else most_ancillas)
    assert {q for gate in gates for q in gate.qubits} <= {*space.qubits, *range(1000, 1000 + ancillas)}
    state = {code: amplitude for code, amplitude in sparse_state(gates).items() if abs(amplitude) > 1e-9}
    assert state == pytest.approx(dict.fromkeys(members, len(members) ** -0.5)), space


def arrangements(registers, numbers):
    return [sum(map(placed, chosen, registers)) for chosen in permutations(numbers, len(registers))]


def test_values():
    rng = random.Random(1)
    cases = [(3, numbers) for size in (1, 3, 6) for numbers in combinations(range(8), size)][::3]
    for _ in range(40):
        width = rng.randint(2, 8)
        first, stop = sorted(rng.sample(range((1 << width) + 1), 2))
        excluded = rng.sample(range(first, stop), min(rng.choice([0, 0, 1, 2, 5]), stop - first - 1))
        cases.append((width, set(range(first, stop)).difference(excluded)))
    for width, numbers in cases:
        qubits = scattered(rng, width)
        assert_even(Values(qubits, intervals_of(numbers)), [placed(number, qubits) for number in numbers])


def test_few_values_in_a_wide_register():
    rng = random.Random(2)
    numbers = [first + i for first in (2**47 - 9, *rng.sample(range(2**48), 3)) for i in range(21)]
    assert_sparse(Values(tuple(range(48)), intervals_of(numbers)), numbers)


def test_arrangements():
    rng = random.Random(3)
    cases = [(2, range(size)) for size in range(2, 17)] + [(3, range(3)), (4, range(4)), (3, range(1, 7))]
    cases += [(rng.randint(1, 2), rng.sample(range(16), rng.randint(2, 12))) for _ in range(15)]
    for count, numbers in cases:
        width = max(numbers).bit_length()
        qubits = scattered(rng, count * width)
        registers = tuple(qubits[i::count] for i in range(count))
        assert_even(Arrangement(registers, intervals_of(numbers)), arrangements(registers, numbers))


def registers_of(count, width):
    return tuple(tuple(range(i * width, (i + 1) * width)) for i in range(count))


@pytest.mark.parametrize(
    ("count", "numbers"),
    [(6, range(6)), (2, range(23)), (2, range(26)), (2, range(250, 261)), (3, range(11))],
)
def test_wider_arrangements(count, numbers):
    registers = registers_of(count, max(numbers).bit_length())
    assert_sparse(Arrangement(registers, intervals_of(numbers)), arrangements(registers, numbers))


@pytest.mark.parametrize("most_ancillas", [0, 1, 2])
def test_arrangements_of_scattered_numbers(most_ancillas):
    numbers = random.Random(6).sample(range(1 << 8), 4)
    space = Arrangement(registers_of(3, 8), intervals_of(numbers))
    assert prepare(space, 24, most_ancillas).ancillas == most_ancillas
    assert_sparse(space, arrangements(space.registers, numbers), most_ancillas)


def test_fixed_weights():
    rng = random.Random(4)
    for width in range(1, 9):
        for ones in range(width + 1):
            qubits = scattered(rng, width)
            negated = frozenset(qubit for qubit in qubits if rng.random() < 0.3)
            members = [sum(1 << q for q in negated ^ set(chosen)) for chosen in combinations(qubits, ones)]
            assert_even(FixedWeight(qubits, ones, negated), members)


def test_affine_spaces():
    rng = random.Random(5)
    for _ in range(30):
        qubits = scattered(rng, rng.randint(1, 8))
        members = [placed(number, qubits) for number in range(1 << len(qubits))]
        equations = []
        for _ in range(rng.randint(0, len(qubits))):
            mask, parity = placed(rng.getrandbits(8), qubits), rng.getrandbits(1)
            kept = [code for code in members if (code & mask).bit_count() % 2 == parity]
            if 2 * len(kept) == len(members):
                members, equations = kept, [*equations, (mask, parity)]
        space = Affine(qubits, tuple(equations))
        assert_even(space, members)
        assert {gate.name for gate in prepare(space, 9).gates} <= {"h", "x", "cx"}


def values(width, *intervals):
    return Values(tuple(range(width)), intervals)


def distinct(count, first, stop):
    return Arrangement(registers_of(count, (stop - 1).bit_length()), ((first, stop),))


@pytest.mark.parametrize(
    ("space", "most_cx"),
    [
        (values(2, (0, 1), (2, 4)), 1),
        (values(48, (10**12, 10**14)), 132),
        (values(48, (0, 123456789), (123456790, 2**48)), 93),
        (distinct(2, 0, 3), 7),
        (distinct(6, 0, 6), 99),
        (distinct(12, 0, 12), 1055),
        (distinct(2, 1000, 10**9), 715),
        (FixedWeight(tuple(range(16)), 1), 29),
        (FixedWeight(tuple(range(40)), 20), 1863),
        (Affine(tuple(range(41)), tuple((7 << i, 1) for i in range(0, 40, 2))), 40),
    ],
)
def test_costs(space, most_cx):
    assert cost(space) <= most_cx


def test_aligned_blocks_take_clifford_gates_alone():
    for space in (values(48, (3 << 20, 4 << 20)), values(4, (2, 4), (12, 14)), values(9, (77, 78))):
        assert cost(space, "rotations") == cost(space, "t") == 0
