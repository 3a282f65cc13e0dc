"""XOR an entry of a table onto some wires: by unary iteration over the address, by rotations, or by both."""

from __future__ import annotations

from collections.abc import Container, Sequence
from functools import partial

from groverc import truth
from groverc.synth.cost_model import STEP_LIMIT, quick_step_price
from groverc.synth.narrow.recipe import Recipe, UnsuitedError, Wires
from groverc.synth.narrow.registers.controls import flip, one_control

_ROTATED_BITS = 5
"""The address bits that are left to one multiplexed rotation, where the table is too long for one."""
_DENSE = 5
"""Rotations beat iteration on a single column with a term for every few entries."""


def look_up(
    recipe: Recipe, outputs: Wires, address: Wires, columns: Sequence[int], controls: Wires = ()
) -> None:
    """Each column is the truth table of one output. The wires of the address are distinct."""
    recipe.choose(_LOOKUPS, outputs, address, controls, borrows=1, columns=tuple(columns))


def _terms(columns: Sequence[int], count: int) -> int:
    """About how many cubes they need."""
    rows = terms = 0
    for column in columns:
        rows |= column ^ truth.ones(count) * (column & 1)
        terms |= truth.monomials(column, count)
    return min(rows.bit_count() + any(column & 1 for column in columns), terms.bit_count())


def _iterate(
    recipe: Recipe,
    outputs: Wires,
    address: Wires,
    controls: Wires,
    columns: Sequence[int],
    rotated: int,
    flagged: Container[int],
) -> None:
    """Split on the top bit until `rotated` are left. With a `flagged` number left, controls share a wire."""
    count = len(address)
    if not any(columns):
        return
    if all(column in (0, truth.ones(count)) for column in columns):
        _flip_all(recipe, [x for x, column in zip(outputs, columns, strict=True) if column], controls)
    elif count in flagged and len(controls) > 1:
        with one_control(recipe, controls) as control:
            _iterate(recipe, outputs, address, control, columns, rotated, flagged)
    elif count <= rotated:
        for output, column in zip(outputs, columns, strict=True):
            _rotate(
                recipe, output, [*address, *controls], column << (1 << count + len(controls)) - (1 << count)
            )
    else:
        low = [column & truth.ones(count - 1) for column in columns]
        high = [column >> (1 << count - 1) for column in columns]
        change = [a ^ b for a, b in zip(low, high, strict=True)]
        top = address[-1]
        # Any two of the three give the table (the expansions of Shannon and Davio): leave out the largest.
        sizes = [_terms(part, count - 1) for part in (high, low, change)]
        expansions: list[list[tuple[list[int], list[int]]]] = [
            [(low, []), (change, [top])],
            [(high, []), (change, [top ^ 1])],
            [(low, [top ^ 1]), (high, [top])],
        ]
        for part, more in expansions[sizes.index(max(sizes))]:
            _iterate(recipe, outputs, address[:-1], [*controls, *more], part, rotated, flagged)


def _flip_all(recipe: Recipe, targets: Wires, controls: Wires) -> None:
    if len(controls) < 2:
        for target in targets:
            flip(recipe, target, controls)
        return
    before = recipe.snapshot()
    for other in targets[1:]:
        recipe.copy(targets[0], other)
    with recipe.undoing(before):
        flip(recipe, targets[0], controls)


def _rotate(recipe: Recipe, target: int, operands: Wires, table: int) -> None:
    # `simplify` takes literal 0 for a constant.
    read, table = truth.simplify([literal + 2 for literal in operands], table)
    if quick_step_price(table, len(read), recipe.gates) is None:
        raise UnsuitedError
    if table:
        recipe.step(target, table, [literal - 2 for literal in read])


def _in_single_steps(
    recipe: Recipe, outputs: Wires, address: Wires, controls: Wires, *, columns: Sequence[int]
) -> None:
    if len(address) + len(controls) > STEP_LIMIT:
        raise UnsuitedError
    _iterate(recipe, outputs, address, controls, columns, len(address), ())


def _rotating_the_low_bits(
    recipe: Recipe, outputs: Wires, address: Wires, controls: Wires, *, columns: Sequence[int]
) -> None:
    if recipe.gates != "native" or len(address) <= _ROTATED_BITS + 1:
        raise UnsuitedError
    _iterate(recipe, outputs, address, controls, columns, _ROTATED_BITS, [_ROTATED_BITS])


def _by_iteration(
    recipe: Recipe, outputs: Wires, address: Wires, controls: Wires, *, columns: Sequence[int], flagged: range
) -> None:
    count = len(address)
    is_dense = count > 3 and len(columns) == 1 and _DENSE * _terms(columns, count) > 1 << count
    if flagged.start >= count > 0 or (recipe.gates == "native" and is_dense):
        raise UnsuitedError
    _iterate(recipe, outputs, address, controls, columns, 0, flagged)


_MOST_BITS = 64
_LOOKUPS = (
    _in_single_steps,
    _rotating_the_low_bits,
    partial(_by_iteration, flagged=range(0)),
    partial(_by_iteration, flagged=range(2, 3)),
    partial(_by_iteration, flagged=range(2, _MOST_BITS, 2)),
    partial(_by_iteration, flagged=range(1, _MOST_BITS)),
)
