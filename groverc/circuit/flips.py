"""The cheapest gates found for `target ^= f(operands)`, up to a phase that the mirror cancels.

All of them act on the target alone, under the control of one operand at a time. The idea that they
share: `t; cx; tdg` swaps the target's X and Y axes when its control is set, and between two Hadamards
a Y still flips the target while an X has become a harmless Z. So one control chooses between two
inner flips for 2 CX. That gives AND for 3 CX and three controls for 6 (as in Maslov, arXiv:1508.03273),
a multiplexer for 4, and `a and not (b and c)` for 5.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations

from groverc import truth
from groverc.circuit.gates import Gate
from groverc.circuit.peephole import cancel_neighbours
from groverc.circuit.walsh import spectrum, walk

_SELECT_LIMIT = 8
"""Above this many operands, a choice between two halves no longer beats one walk."""


@dataclass(frozen=True)
class Flip:
    gates: tuple[Gate, ...]
    """On the operands 0 to k - 1 and the target k."""
    reads: tuple[int, ...]
    """The CXs from each operand. An operand that is the XOR of n wires costs n times as many."""
    toffolis: int
    """The two-input ANDs that the gates stand for, apart from those hidden in rotations."""


def _on(target: int, names: str) -> list[Gate]:
    return [Gate(name, (target,)) for name in names.split()]


def _swap_axes(control: int, target: int, negated: bool = False) -> list[Gate]:
    return [*_on(target, "t"), Gate("cx", (control, target)), *_on(target, "x tdg" if negated else "tdg")]


def _exact(table: int, count: int) -> list[Gate]:
    """The flip with no phase that depends on the target."""
    index, table = truth.simplify(range(2, 2 * count + 2, 2), table)
    terms = list(truth.set_bits(truth.monomials(table, len(index))))
    if all(term & term - 1 == 0 for term in terms):
        return [
            Gate("cx", (index[t.bit_length() - 1] // 2 - 1, count)) if t else Gate("x", (count,))
            for t in terms
        ]
    qubits = [*(literal // 2 - 1 for literal in index), count]
    turns = walk(spectrum(table, len(index)), len(index), closed=True)
    moved = [gate._replace(qubits=tuple(qubits[q] for q in gate.qubits)) for gate in turns]
    return _on(count, "h") + moved + _on(count, "h")


def _framed(control: int, target: int, inner: list[Gate], negated: bool = False) -> list[Gate]:
    swap = _swap_axes(control, target, negated)
    return _on(target, "h") + swap + inner + swap + _on(target, "h")


def _candidates(table: int, count: int) -> Iterator[list[Gate]]:
    everything, variables = truth.ones(count), truth.variables(count)
    if all(term & term - 1 == 0 for term in truth.set_bits(truth.monomials(table, count))):
        yield _exact(table, count)
        return
    for select in range(count if count <= _SELECT_LIMIT else 0):
        low, high = truth.cofactors(table, count, select)
        otherwise = _on(count, "sdg") + _exact(low, count) + _on(count, "s") if low else []
        yield _framed(select, count, _exact(high, count) + otherwise)
    for a, b, c in permutations(range(3)) if count == 3 else ():
        for signs in range(16):
            x, y, z = (variables[v] ^ everything * (signs >> i & 1) for i, v in enumerate((a, b, c)))
            if table ^ everything * (signs >> 3) == x & ~(y & z):
                inner = _framed(b, 3, _exact(x, 3), bool(signs & 2))
                yield _framed(c, 3, inner, bool(signs & 4)) + _on(3, "x" * (signs >> 3))
    yield _on(count, "h") + walk(spectrum(table, count), count, closed=False) + _on(count, "h")


@lru_cache(maxsize=4096)
def cheapest_flip(table: int, count: int) -> Flip:
    def cost(gates: list[Gate]) -> tuple[int, int]:
        return sum(gate.name == "cx" for gate in gates), sum(gate.name == "p" for gate in gates)

    gates = cancel_neighbours(min(_candidates(table, count), key=cost))
    reads = tuple(sum(gate.qubits == (operand, count) for gate in gates) for operand in range(count))
    t_gates = sum(gate.name in ("t", "tdg") for gate in gates)
    degree = max((term.bit_count() for term in truth.set_bits(truth.monomials(table, count))), default=0)
    return Flip(tuple(gates), reads, max(degree - 1, t_gates // 4))
