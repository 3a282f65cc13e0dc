"""Recover XORs, multiplexers and majorities: every function of three signals at its fewest ANDs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product

from groverc import truth
from groverc.synth.passes.rewrite.budget import Budget
from groverc.synth.passes.rewrite.workspace import ALIAS, AND_GATE, MUX_GATE, WEIGHTS, XOR_GATE, Workspace

Cut = tuple[tuple[int, ...], int]
"""Up to three leaves in increasing order, and a truth table over three variables."""
Recipe = tuple[int, int, int, int]
"""`common ^ mux(select, if_true, if_false)`, as four masks: bit 0 is TRUE and bit j + 1 is leaf j."""

_VARIABLES = truth.variables(3)
_MOST_CUTS = 6
_PAIRS = {3: (1, 2), 5: (1, 3), 6: (2, 3)}


def rewrite_cuts(workspace: Workspace, nodes: Sequence[int], budget: Budget, income: int = 0) -> None:
    kinds = workspace.kinds
    cuts: dict[int, list[Cut]] = {}
    for node in budget.sample(nodes, 64, income):
        if kinds[node] > MUX_GATE:
            continue
        budget.steps -= 25
        cuts[node] = _merge(workspace, node, cuts)
        first_new = len(kinds)
        _improve(workspace, node, cuts[node])
        for new in range(first_new, len(kinds)):
            if kinds[new] <= MUX_GATE:
                cuts[new] = _merge(workspace, new, cuts)


def _merge(workspace: Workspace, node: int, cuts: dict[int, list[Cut]]) -> list[Cut]:
    """A gate's cuts, from those of its fanins."""
    kind, fanins = workspace.kinds[node], workspace.fanins[node]
    choices = [[((literal >> 1,), _VARIABLES[0]), *cuts.get(literal >> 1, ())] for literal in fanins]
    found: dict[tuple[int, ...], int] = {}
    for parts in product(*choices):
        union = {*parts[0][0], *parts[1][0]}
        if kind == MUX_GATE:
            union.update(parts[2][0])
        if len(union) > 3 or (leaves := tuple(sorted(union))) in found:
            continue
        values: list[int] = []
        for (own, table), literal in zip(parts, fanins, strict=True):
            if len(own) < 3:
                table = _spread(table, leaves.index(own[0]), leaves.index(own[-1]))
            values.append(table ^ 255 if literal & 1 else table)
        if kind == MUX_GATE:
            found[leaves] = values[0] & values[1] | ~values[0] & values[2]
        else:
            found[leaves] = values[0] & values[1] if kind == AND_GATE else values[0] ^ values[1]
    if len(found) > _MOST_CUTS:
        return sorted(found.items(), key=lambda cut: len(cut[0]))[:_MOST_CUTS]
    return list(found.items())


@cache
def _spread(table: int, first: int, second: int) -> int:
    """Move variables 0 and 1 of a table to these positions."""
    return sum((table >> (row >> first & 1 | (row >> second & 1) << 1) & 1) << row for row in range(8))


def _improve(workspace: Workspace, node: int, cuts: list[Cut]) -> None:
    kinds = workspace.kinds
    best, best_gain = None, (0, 0)
    for leaves, table in cuts[1:]:
        recipes = _recipes(table)
        if not recipes or any(kinds[leaf] >= ALIAS for leaf in leaves):
            continue
        owned = [kinds[gate] for gate in workspace.owned(node, leaves)]
        ands = len(owned) - owned.count(XOR_GATE)
        saved = ands - (recipes[0][1] != 0)
        if saved < 0 or not ands:
            continue
        literals = (1, *(2 * leaf for leaf in leaves))
        price, recipe = min((_price(workspace, literals, recipe), recipe) for recipe in recipes)
        gain = sum(WEIGHTS[kind] for kind in owned) - price
        # A carry that shares its ANDs with a sum frees them only once both have been recovered.
        if kinds[node] == AND_GATE and recipe[2] > 1 and recipe[3] > 1:
            gain += 2 * WEIGHTS[XOR_GATE]
        if (saved, gain) > best_gain and _is_cut(workspace, node, leaves):
            best, best_gain = (literals, recipe), (saved, gain)
    if best is not None:
        literals, recipe = best
        workspace.open(node)
        common, *rest = (workspace.parity(literals[i] for i in truth.set_bits(mask)) for mask in recipe)
        workspace.replace(node, workspace.gate(XOR_GATE, common, workspace.mux(*rest)))


def _is_cut(workspace: Workspace, node: int, leaves: Sequence[int]) -> bool:
    """Whether the leaves are still below the node. If edits had moved one above it, we would tie a loop."""
    cone, missing = [node], set(leaves)
    for inner in cone:
        for literal in workspace.fanins[inner]:
            if literal >> 1 in leaves:
                missing.discard(literal >> 1)
            elif workspace.kinds[literal >> 1] <= MUX_GATE and len(cone) < 32:
                cone.append(literal >> 1)
    return not missing


def _price(workspace: Workspace, literals: Sequence[int], recipe: Recipe) -> int:
    common, select, if_true, if_false = recipe
    xors = int(common > 1 and select > 0)
    for mask in recipe:
        pair = _PAIRS.get(mask >> 1)
        if pair:
            xors += workspace.existing(XOR_GATE, literals[pair[0]], literals[pair[1]]) is None
        elif mask >> 1 == 7:
            xors += 2
    return xors * WEIGHTS[XOR_GATE] + (
        select and WEIGHTS[MUX_GATE if if_true > 1 and if_false > 1 else AND_GATE]
    )


@cache
def _recipes(table: int) -> tuple[Recipe, ...]:
    """The cheapest ways to a function with at most one AND, for each select; none if it needs two."""
    if table.bit_count() & 1:
        return ()
    affine = [0]
    for variable in (255, *_VARIABLES):
        affine += [form ^ variable for form in affine]
    if table in affine:
        return ((affine.index(table), 0, 0, 0),)
    recipes = []
    for select in range(2, 16, 2):
        true_side = [mask for mask in range(16) if not (affine[mask] ^ table) & affine[select]]
        false_side = [mask for mask in range(16) if not (affine[mask] ^ table) & ~affine[select]]
        options = [(x & y & ~1, select, x & ~(y & ~1), y & ~(x & ~1)) for x in true_side for y in false_side]
        if options:
            recipes.append(min(options, key=lambda recipe: sum((mask >> 1).bit_count() for mask in recipe)))
    return tuple(recipes)
