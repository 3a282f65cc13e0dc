"""Programs built directly from gates, and a dense simulator with matrices of its own to judge them by."""

import cmath
import math

import numpy as np

from groverc.circuit.gates import GATES, Gate
from groverc.circuit.program import Block, Call, Program
from groverc.layout import Unknown

UNITARY_ROWS = [name for name in GATES if name != "and_erase"]


def matrix(name, angle=0.0):
    """Operand i is bit i of an index. `and_erase` is given by what it does to a valid input."""
    phases = {"z": -1, "s": 1j, "sdg": -1j, "t": 1j**0.5, "tdg": (-1j) ** 0.5, "p": cmath.exp(1j * angle)}
    cos, sin = math.cos(angle / 2), math.sin(angle / 2)
    single = {
        "x": np.array([[0, 1], [1, 0]]),
        "h": np.array([[1, 1], [1, -1]]) / math.sqrt(2),
        "ry": np.array([[cos, -sin], [sin, cos]]),
        **{key: np.diag([1, phase]) for key, phase in phases.items()},
    }
    if name in ("hp", "ph"):
        first, second = (single[letter] for letter in name)
        return second @ first
    if name == "and_erase":
        return matrix("ccx")
    if name == "rccx":
        return np.diag([1, 1, 1, -1j, 1, -1, 1, 1j]) @ matrix("ccx")
    if name == "and_store":
        return np.diag([1, 1, 1, -1j, 1j, -1j, -1j, 1]) @ matrix("ccx")
    half = 1 << len(name) - len(name.lstrip("c"))
    result = np.eye(2 * half, dtype=complex)
    active = [half - 1, 2 * half - 1]
    result[np.ix_(active, active)] = single[name.lstrip("c")]
    return result


def evolve(block, width, states):
    """Apply a block to each column of `states`. Qubit i is bit i of a row's index."""
    for step in block.steps:
        if isinstance(step, Call):
            for _ in range(step.times):
                states = evolve(step.block, width, states)
            continue
        axes = [width - 1 - qubit for qubit in reversed(step.qubits)]
        tensor = np.moveaxis(states.reshape([2] * width + [-1]), axes, range(len(axes)))
        tensor = (matrix(step.name, step.angle) @ tensor.reshape(1 << len(axes), -1)).reshape(tensor.shape)
        states = np.moveaxis(tensor, range(len(axes)), axes).reshape(1 << width, -1)
    return states * cmath.exp(1j * block.phase)


def unitary(program):
    return evolve(program.body, program.width, np.eye(1 << program.width))


def state(program):
    return evolve(program.body, program.width, np.eye(1 << program.width, 1))[:, 0]


def gates(name, qubits):
    return tuple(Gate(name, (qubit,)) for qubit in qubits)


def flip(code, bits, store="rccx"):
    """Gates that change the sign of one basis state, with bits - 3 ancillas after the inputs."""
    compute = list(gates("x", (bit for bit in range(bits) if not code >> bit & 1)))
    last, rest = 0, range(1, bits)
    for ancilla in range(bits, 2 * bits - 3):
        compute.append(Gate(store, (last, rest[0], ancilla)))
        last, rest = ancilla, rest[1:]
    mark = Gate("c" * len(rest) + "z", (last, *rest))
    return (*compute, mark, *(gate.inverse() for gate in reversed(compute)))


def search(code, bits, iterations, store="rccx", unknowns=None, **fields):
    """Grover's search for one marked code."""
    layer = gates("h", range(bits))
    oracle = Block("oracle", flip(code, bits, store))
    diffuser = Block("diffuser", layer + flip(0, bits, store) + layer, phase=math.pi)
    iteration = Block("iteration", (Call(oracle), Call(diffuser)))
    body = Block("search", (*layer, Call(iteration, iterations)))
    unknowns = unknowns or (Unknown("x", "uint", 0, bits, 1 << bits),)
    return Program(max(bits, 2 * bits - 3), body, tuple(range(bits)), unknowns, **fields)


def success(bits, iterations):
    return math.sin((2 * iterations + 1) * math.asin(2 ** (-bits / 2))) ** 2
