"""Dicke states: equal amplitudes on the codes with a given number of ones, on the qubits from 0."""

from __future__ import annotations

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, joined
from groverc.search.starts.preparation.turns import (
    angle_of,
    each,
    fan_out,
    from_zero,
    ry,
    turn_if,
    turn_if_both,
)


def even_weight(width: int, ones: int) -> Piece:
    """After Bärtschi and Eidenbenz, arXiv:1904.07358.

    The ones that are not yet placed stand in a row from the current qubit on. That qubit keeps its 1 with
    the chance that it has in the final state, and otherwise hands it to the far end of the row.
    """
    if 2 * ones > width:
        return joined([even_weight(width, width - ones), each("x", (1 << width) - 1)])
    piece = each("x", (1 << ones) - 1)
    if ones == 1:
        return joined([piece, _one_hot(0, width, is_certain=True)])
    for qubit in range(width):
        left = width - qubit
        shortest, longest = max(ones - qubit, 0), min(ones, left)
        for row in range(max(shortest, 1), min(longest, left - 1) + 1):
            end, angle = qubit + row, angle_of(row, left - row)
            back = fan_out(end, 1 << qubit)
            if row > max(shortest, 1):
                turn = turn_if_both(2 * qubit, 2 * (end - 1), end, angle)
                piece += joined([turn, back]) if row == longest else back.around(turn)
            elif row == longest:
                piece += _hand_over(qubit, end, angle, is_certain=row == shortest)
            else:
                piece += _givens(qubit, end, angle)
    return piece


def _one_hot(first: int, count: int, *, is_certain: bool = False) -> Piece:
    """Share a 1 on the first qubit among them all, by halves: a W state in logarithmic depth."""
    if count == 1:
        return Piece()
    half = count // 2
    split = _hand_over(first, first + half, angle_of(half, count - half), is_certain=is_certain)
    return joined([split, _one_hot(first, half), _one_hot(first + half, count - half)])


def _hand_over(source: int, target: int, angle: float, *, is_certain: bool) -> Piece:
    """Move part of the source's 1, which it may be certain to have, to a target at 0."""
    turn = Piece(from_zero(target, angle)) if is_certain else turn_if((2 * source,), target, 0, angle)
    return joined([turn, fan_out(target, 1 << source)])


def _givens(source: int, target: int, angle: float) -> Piece:
    """The same for 2 CX where the target may be 1: it leaves 00 and 11 alone."""
    frame = Piece([Gate("h", (source,)), Gate("cx", (source, target))])
    return frame.around(Piece(ry(source, angle / 2) + ry(target, angle / 2)))
