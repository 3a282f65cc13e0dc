"""A small function as a tree of multiplexers whose selects and leaves are parities."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from groverc import truth
from groverc.synth.cost_model import AND_STEP, MUX_STEP, logic_price
from groverc.synth.network import Network


class Tree(NamedTuple):
    """The parity `mask` XOR `negated`; with branches, branches[0] where that is 0, else branches[1]."""

    cost: int
    mask: int
    negated: int = 0
    branches: tuple[Tree, ...] = ()
    summands: tuple[Tree, ...] = ()
    """More trees, XORed onto a parity that has no branches."""


@cache
def _parities(count: int) -> list[tuple[int, int]]:
    """Each mask with its table, lightest first. Heavy ones are left out where there are many."""
    tables = [0]
    for variable in truth.variables(count):
        tables += [table ^ variable for table in tables]
    light = [pair for pair in enumerate(tables) if count <= 6 or pair[0].bit_count() <= 4]
    return sorted(light, key=lambda pair: pair[0].bit_count())


def _join(mask: int, low: Tree, high: Tree) -> Tree:
    constant_branch = not (low.mask and high.mask)
    cost = (AND_STEP if constant_branch else MUX_STEP).cx + mask.bit_count() - 1 + low.cost + high.cost
    return Tree(cost, mask, 0, (low, high))


def _distance(on: int, off: int, parities: list[tuple[int, int]]) -> int:
    """How many values the nearest parity gets wrong."""
    if not (on and off):
        return 0
    care = on | off
    wrong = [((table ^ on) & care).bit_count() for _, table in parities]
    return min(min(wrong), care.bit_count() - max(wrong))


@lru_cache(maxsize=1 << 14)
def decompose(on: int, off: int, count: int, breadth: int = 3) -> Tree:
    """A cheap tree that is 1 on `on` and 0 on `off`. `breadth` splits are tried at the root, fewer below."""
    care = on | off
    parities = _parities(count)
    for mask, table in parities:
        if table & care in (on, off):
            return Tree(max(mask.bit_count() - 1, 0), mask, int(table & care != on))

    def split(mask: int, table: int, breadth: int) -> Tree:
        low = decompose(on & ~table, off & ~table, count, breadth)
        return _join(mask, low, decompose(on & table, off & table, count, breadth))

    splits = [(mask, table) for mask, table in parities if 0 != table & care != care]
    factors = [(m, t) for m, t in splits if t & on in (0, on) or t & off in (0, off)]
    if factors:
        # The one that settles most comes first; ties go to the lightest.
        def left_open(factor: tuple[int, int]) -> int:
            sides = (care & factor[1], care & ~factor[1])
            return sum(side.bit_count() for side in sides if side & on and side & off)

        return split(*min(factors, key=left_open), breadth)
    light = [pair for pair in parities if pair[0].bit_count() <= 2]

    def promise(candidate: tuple[int, int]) -> float:
        mask, table = candidate
        sides = (_distance(on & table, off & table, light), _distance(on & ~table, off & ~table, light))
        return float(sides[0] ** 0.7 + sides[1] ** 0.7 + 0.1 * mask.bit_count())

    distinct = {min(table & care, ~table & care): (mask, table) for mask, table in reversed(splits)}
    best = sorted((pair for pair in distinct.values() if pair[0].bit_count() <= 2), key=promise)[:breadth]
    return min(split(mask, table, max(breadth - 1, 1)) for mask, table in best)


@lru_cache(maxsize=1024)
def quadratic(table: int, count: int) -> Tree | None:
    """A function of degree 2 as an XOR of the fewest products of parities (Dickson's normal form)."""
    products: list[Tree] = []
    while True:
        terms = list(truth.set_bits(truth.monomials(table, count)))
        if any(term.bit_count() > 2 for term in terms):
            return None
        pair = next((term for term in terms if term.bit_count() == 2), None)
        if pair is None:
            return Tree(0, sum(terms), table & 1, (), tuple(products))
        # Each factor is all that multiplies one of the two variables, so their product removes both.
        product, factors = truth.ones(count), []
        for j in truth.set_bits(pair):
            low, high = truth.cofactors(table, count, j)
            product &= low ^ high
            mask = sum(term ^ 1 << j for term in terms if term >> j & 1)
            factors.append(Tree(mask.bit_count() - 1, mask, (low ^ high) & 1))
        table ^= product
        products.append(factors[0]._replace(branches=(Tree(0, 0), factors[1])))


def build_tree(network: Network, tree: Tree, literals: Sequence[int]) -> int:
    parity = network.parity(literals[j] for j in truth.set_bits(tree.mask)) ^ tree.negated
    if not tree.branches:
        return network.parity(
            [parity, *(build_tree(network, summand, literals) for summand in tree.summands)]
        )
    low, high = (build_tree(network, branch, literals) for branch in tree.branches)
    return network.mux(parity, high, low)


@lru_cache(maxsize=1024)
def tree_price(tree: Tree, count: int, gates: str) -> int:
    """With equal subtrees counted once."""
    trial = Network(count)
    return logic_price(trial, trial.cone([build_tree(trial, tree, trial.inputs)]), gates)
