"""The cheapest gates found for `target ^= f(operands)`, up to a phase that the mirror cancels.

All of them act on the target alone, under the control of one operand at a time. The idea that they
share: `t; cx; tdg` swaps the target's X and Y axes when its control is set, and between two Hadamards
a Y still flips the target while an X has become a harmless Z. So one control chooses between two
inner flips for 2 CX. That gives AND for 3 CX and three controls for 6 (as in Maslov, arXiv:1508.03273),
a multiplexer for 4, and `a and not (b and c)` for 5.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import permutations
from operator import or_

from groverc import truth
from groverc.circuit.gates import Gate
from groverc.circuit.peephole import cancel_neighbours
from groverc.circuit.walsh import spectrum, walk

_SELECT_LIMIT = 8
"""Above this many operands, a choice between two halves no longer beats one walk."""
Price = tuple[int, int]
"""CX gates, then rotations."""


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


@lru_cache(maxsize=256)
def _closed_walk(table: int, count: int) -> tuple[Gate, ...]:
    return tuple(walk(spectrum(table, count), count, closed=True))


def _exact(table: int, count: int) -> list[Gate]:
    """The flip with no phase that depends on the target."""
    terms = list(truth.set_bits(truth.monomials(table, count)))
    if all(term & term - 1 == 0 for term in terms):
        return [Gate("cx", (t.bit_length() - 1, count)) if t else Gate("x", (count,)) for t in terms]
    index, table = truth.simplify(range(2, 2 * count + 2, 2), table)
    qubits = [*(literal // 2 - 1 for literal in index), count]
    turns = _closed_walk(table, len(index))
    moved = [Gate(name, tuple([qubits[q] for q in places]), angle) for name, places, angle in turns]
    return _on(count, "h") + moved + _on(count, "h")


def _framed(control: int, target: int, inner: list[Gate], negated: bool = False) -> list[Gate]:
    swap = _swap_axes(control, target, negated)
    return _on(target, "h") + swap + inner + swap + _on(target, "h")


def _price(gates: Iterable[Gate]) -> Price:
    names = [gate.name for gate in gates]
    return names.count("cx"), names.count("p")


@lru_cache(maxsize=4096)
def _exact_price(table: int, count: int) -> Price:
    """Of `_exact`. The common cases need no gates."""
    terms = list(truth.set_bits(truth.monomials(table, count)))
    operands = reduce(or_, terms, 0).bit_count()
    if all(term & term - 1 == 0 for term in terms):
        return operands, 0
    # An AND of two operands walks through four parities, an eighth of a turn at each.
    return (4, 0) if operands == 2 else _price(_exact(table, count))


def _selected(select: int, low: int, high: int, count: int) -> list[Gate]:
    otherwise = _on(count, "sdg") + _exact(low, count) + _on(count, "s") if low else []
    return _framed(select, count, _exact(high, count) + otherwise)


def _and_not_both(table: int) -> list[Gate] | None:
    """If a function of three operands is `x and not (y and z)`, with any negations."""
    everything, variables = truth.ones(3), truth.variables(3)
    negated = int(table.bit_count() == 5)
    if table.bit_count() != 3 + 2 * negated:
        return None
    table ^= everything * negated
    for a, b, c in permutations(range(3)):
        for x in (variables[a], variables[a] ^ everything):
            if not table & ~x:
                both = x ^ table
                inner = _framed(b, 3, _exact(x, 3), not both & variables[b])
                return _framed(c, 3, inner, not both & variables[c]) + _on(3, "x" * negated)
    return None


def _cheapest_gates(table: int, count: int) -> list[Gate]:
    """Each form is priced first, and built only if it is the best so far."""
    if all(term & term - 1 == 0 for term in truth.set_bits(truth.monomials(table, count))):
        return _exact(table, count)
    choices = []
    for select in range(count if count <= _SELECT_LIMIT else 0):
        low, high = truth.cofactors(table, count, select)
        (cx, turns), (more_cx, more_turns) = _exact_price(low, count), _exact_price(high, count)
        choices.append(((2 + cx + more_cx, turns + more_turns), select, low, high))
    forms = [_selected(*min(choices)[1:], count)] if choices else []
    if count == 3 and (fused := _and_not_both(table)):
        forms.append(fused)
    # A walk takes a CX or more from each parity to the next.
    parities = spectrum(table, count)
    if all((len(parities) - 1, 0) < _price(form) for form in forms):
        forms.append(_on(count, "h") + walk(parities, count, closed=False) + _on(count, "h"))
    return min(forms, key=_price)


@lru_cache(maxsize=4096)
def cheapest_flip(table: int, count: int) -> Flip:
    gates = cancel_neighbours(_cheapest_gates(table, count))
    names, qubits, _ = zip(*gates, strict=True) if gates else ((), (), ())
    reads = tuple(qubits.count((operand, count)) for operand in range(count))
    t_gates = names.count("t") + names.count("tdg")
    degree = max((term.bit_count() for term in truth.set_bits(truth.monomials(table, count))), default=0)
    return Flip(tuple(gates), reads, max(degree - 1, t_gates // 4))
