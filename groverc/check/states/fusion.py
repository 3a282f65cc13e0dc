"""Multiply runs of gates on a few qubits into one matrix, so that the large state is updated less often."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from groverc.check.simulation.operations import matrix_of
from groverc.check.states.effort import Effort, TooLargeError
from groverc.circuit.gates import Gate, expand

_MOST_QUBITS = 4
_MOST_GATES = 64
_ROUNDING = 4e-15
"""What is left of two terms that cancel, as a share of them, when their angles are doubles."""
_KNOWN_BY_NAME = ("cz", "cp", "ccz", "ccx")

Row = dict[int, complex]
"""The entries that are not 0, by column."""


class Fused(NamedTuple):
    qubits: tuple[int, ...]
    """Qubit i is bit i of a row or a column."""
    rows: list[Row]


def _combine(a: complex, first: Row, b: complex, second: Row) -> Row:
    row = {column: a * entry for column, entry in first.items()} if a else {}
    for column, entry in second.items() if b else ():
        term = b * entry
        total = row.pop(column, 0) + term
        if abs(total) > _ROUNDING * abs(term):
            row[column] = total
    return row


@lru_cache(maxsize=256)
def _product(gates: tuple[Gate, ...]) -> tuple[int, list[Row]]:
    """How many of the gates to take, and their matrix. Qubits are numbered as they first appear.

    It stops where basis states last went to basis states, as half a Toffoli would double the diagram.
    """
    rows: list[Row] = [{0: 1}]
    classical = None
    for count, gate in enumerate(gates, 1):
        while len(rows) <= 1 << max(gate.qubits):
            rows += [{column + len(rows): entry for column, entry in row.items()} for row in rows]
        for step in expand([gate], _KNOWN_BY_NAME):
            matrix = matrix_of(step)
            if matrix is None:
                raise TooLargeError(f"`{step.name}` is not unitary")
            # No double is exactly π, so ry(π) would leave a trace behind.
            a, b, c, d = (x if abs(x) > 2e-16 * min(abs(step.angle), 8) else 0 for x in matrix)
            mask, target = sum(1 << qubit for qubit in step.qubits), 1 << step.qubits[-1]
            for index in range(len(rows)):
                if index & mask == mask:
                    low, high = rows[index ^ target], rows[index]
                    rows[index ^ target], rows[index] = _combine(a, low, b, high), _combine(c, low, d, high)
        if len(rows) > 2 and all(len(row) == 1 for row in rows):
            classical = count, rows[:]
    return classical or (len(gates), rows)


def fuse(gates: Sequence[Gate], effort: Effort) -> Iterator[Fused]:
    done = 0
    while done < len(gates):
        places: dict[int, int] = {}
        run = []
        for name, qubits, angle in gates[done : done + _MOST_GATES]:
            if len(places.keys() | qubits) > _MOST_QUBITS:
                break
            run.append(Gate(name, tuple(places.setdefault(qubit, len(places)) for qubit in qubits), angle))
        effort.spend(8 * len(run))
        count, rows = _product(tuple(run))
        yield Fused(tuple(places)[: len(rows).bit_length() - 1], rows)
        done += count
