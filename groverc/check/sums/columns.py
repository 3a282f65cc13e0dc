"""Add up a sum with the circuit's own adders, one column at a time, from the lowest.

The sum is only ever changed by adding an identity to it, so its value stays exact whatever is chosen.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain, combinations, islice
from typing import NamedTuple

from groverc.check.sat.solver import Deadline
from groverc.check.sums.adders import Adders
from groverc.check.sums.identities import Identity, Weights
from groverc.check.sums.space import Space

FEW_DIGITS = 40
_MOST_GUESSES = 256
_RETRIES = 3
_TIDYING_ROUNDS = 4


class Columns(NamedTuple):
    """The sum is `rest * 2**level` plus the number whose digits are the first `level` of the `bits`."""

    bits: list[int]
    level: int
    rest: Weights
    spent: set[int]
    """The products that are adders well below the rest."""


class _Adding:
    """The identities added so far."""

    def __init__(self, adders: Adders) -> None:
        self.adders = adders
        self.times: dict[int, int] = {}
        self.first_used: dict[int, int] = {}
        """The column, by the product's atom."""
        self.last: list[tuple[Identity, int]] = []
        """Those of the latest column, with the sign of each that was used before, and 0 for the others."""

    def carry_on(self, total: Weights, column: int) -> Weights | None:
        """Half of the total, if the adders can make all its weights even."""
        chosen = self.adders.cancelling(total.odd())
        if chosen is None:
            return None
        self.last = []
        for index in chosen:
            # Only the next column shows the right sign, by asking for the same identity again.
            identity, so_far = self.adders.identities[index], self.times.get(index, 0)
            sign = -1 if so_far > 0 else 1
            self.last.append((identity, sign if so_far else 0))
            self.times[index] = so_far + (sign << column)
            self.first_used.setdefault(identity.atom, column)
            total.add(identity.terms, sign)
        return total.halved()

    def below(self, column: int) -> set[int]:
        return {atom for atom, first in self.first_used.items() if first < column - 1}


def add_columns(
    space: Space,
    total: Weights,
    factors: Sequence[int],
    width: int,
    learn: Callable[[int, int], None],
    deadline: Deadline,
) -> Columns:
    """Go on for `width` columns, or until the adders run out. `learn` may turn each bit into a fact."""
    adders = Adders(space, total, factors, deadline)
    adding = _Adding(adders)
    bits: list[int] = []
    whole = total
    level, rest, half = 0, total, None
    for column in range(width):
        deadline.check()
        if space.reduce(total.parity()) > 1:
            adders.compare_ways(deeply=False)
        # A bit that follows known ones is probably known too, if only in another form.
        follows_known = column > 2 and max(bits[-2:]) < 2
        for _ in range(_RETRIES):
            if follows_known and space.reduce(total.parity()) > 1:
                adders.find_all()
                adders.compare_ways(deeply=True)
        bits.append(space.reduce(total.parity()))
        learn(column, bits[-1])
        for retries in reversed(range(_RETRIES + 1)):
            total = total.reduced(space)
            half = adding.carry_on(Weights(total).add([(space.reduce(bits[-1]), -1)]), column)
            if half is not None or not (retries and adders.compare_ways(deeply=True)):
                break
        if half is None:
            break
        level, rest, total = column, total, half
    found = Columns(bits, level, _tidied(rest.reduced(space), adding.last), adding.below(level))
    if half is not None or found.rest.digits() <= FEW_DIGITS:
        return found
    for in_rows in (True, False):
        whole = whole.reduced(space)
        rows = _in_rows(_Adding(Adders(space, whole, factors, deadline, in_rows=in_rows)), whole, width)
        if rows.rest.digits() <= min(3 * width, found.rest.digits()):
            return rows
    return found


def _in_rows(adding: _Adding, total: Weights, width: int) -> Columns:
    """Shallow circuits add up only until two rows are left. Those are set aside as the rest."""
    adding.adders.find_all()
    aside, rest, top = Weights(), total, 0
    spare: list[int] | None = []
    for column in range(width):
        mended = [each for count in range(len(spare or ()) + 1) for each in combinations(spare or (), count)]
        carries = {x & ~1 for identity, _ in adding.last for x in identity.carries()}
        thirds = ((*each, carry) for carry in sorted(carries, reverse=True) for each in mended)
        spare = adding.adders.spare_bits(total.odd(), chain(mended, islice(thirds, _MOST_GUESSES)))
        if spare is None:
            break
        spare = [bit for bit in set(spare) if spare.count(bit) % 2]
        moved = [(bit, -1 if aside.get(bit, 0) > 0 else 1) for bit in spare] + [(1, total.get(1, 0) & 1)]
        half = adding.carry_on(Weights(total).add(moved, -1), column)
        if half is None:
            break
        rest = Weights(aside).add(_tidied(Weights(total), adding.last).items(), 1 << column)
        aside.add(moved, 1 << column)
        total, top = half, column
    identities = (adding.adders.identities[index] for index in adding.times)
    opened = {each.atom for each in identities if any(x < 2 or x & ~1 in rest for x, _ in each.terms)}
    return Columns([], 0, rest, adding.below(top) - opened)


def _tidied(rest: Weights, last: list[tuple[Identity, int]]) -> Weights:
    """Take from the last column what only mends the signs and carries of the one before."""
    for identity, sign in last:
        rest.add(identity.terms, sign)
    for identity, sign in last:
        if not sign and identity.kind == "trade":
            carry = identity.terms[0][0]
            rest.add(identity.terms, 1 if (rest.get(carry & ~1, 0) > 0) == carry & 1 else -1)
    for _ in range(_TIDYING_ROUNDS):
        for identity, _ in last:
            for sign in (1, -1):
                if rest.growth(identity, sign) < 0:
                    rest.add(identity.terms, sign)
    return rest
