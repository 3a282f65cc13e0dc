"""What a run does whose controls are functions of a few signals, and so cannot take every set of values.

A multi-controlled X without ancillas turns its target by each control, increments the controls, and turns it
back by each. The turns leave a basis state only because the new controls follow from the old.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from groverc.check.simulation.angles import NOISE, TURN
from groverc.check.simulation.matrices import IDENTITY, NEGLIGIBLE, Matrix
from groverc.check.symbolic.net import AND2, LEAF, Net
from groverc.check.symbolic.runs import Action, Piece, act

MAX_SIGNALS = 21
_MOST_NODES = 4000
_CHUNK = 1 << 13


def _signals(net: Net, controls: Sequence[int]) -> tuple[list[int], list[int]]:
    """The fewest nodes found that determine the controls, and the nodes between, operands first."""
    frontier = {control >> 1 for control in controls} - {0}
    best, depth = sorted(frontier), 0
    between: list[int] = []
    while frontier and len(between) < _MOST_NODES and net.nodes[node := max(frontier)][0] != LEAF:
        frontier.remove(node)
        frontier |= {literal >> 1 for literal in net.nodes[node][1:]} - {0}
        between.append(node)
        if len(frontier) <= len(best):
            best, depth = sorted(frontier), len(between)
    return best, between[:depth][::-1]


def _choices(actions: Sequence[Action], controls: Sequence[int]) -> list[tuple[int, Matrix, Matrix]]:
    """Each stretch of actions that reads one node: that node, and the product if it is 0 and if it is 1."""
    choices = []
    node, low, high = 0, IDENTITY, IDENTITY
    for action, control in zip(actions, controls, strict=True):
        if control >> 1 not in (0, node):
            choices.append((node, low, high))
            node, low, high = control >> 1, IDENTITY, IDENTITY
        if control & 1:
            low = act(action, low)
        if control == 1 or not control & 1:
            high = act(action, high)
    return [*choices, (node, low, high)]


def dependent_effect(
    net: Net, actions: Sequence[Action], controls: Sequence[int], check_time: Callable[[], None]
) -> Piece | None:
    """The operands are literals. None if the signals are too many, or some values leave a superposition."""
    signals, between = _signals(net, controls)
    if len(signals) > MAX_SIGNALS:
        return None
    import numpy as np

    choices = [(node, np.array(pair, complex).T) for node, *pair in _choices(actions, controls)]
    flips, angles, leak = [], [], 0.0
    for start in range(0, 1 << len(signals), _CHUNK):
        check_time()
        rows = np.arange(start, min(start + _CHUNK, 1 << len(signals)))
        values = {0: rows * 0} | {node: rows >> i & 1 for i, node in enumerate(signals)}
        for node in between:
            kind, *operands = net.nodes[node]
            x, y = (values[literal >> 1] ^ literal & 1 for literal in operands)
            values[node] = x & y if kind == AND2 else x ^ y
        top, bottom = np.eye(2, dtype=complex)[:, :, None]
        for node, entries in choices:
            a, b, c, d = entries.take(values[node], axis=1)
            top, bottom = a * top + b * bottom, c * top + d * bottom
        leak = max(leak, np.minimum(abs(top[0]), abs(bottom[0])).max())
        if leak >= NEGLIGIBLE:
            return None
        flips.append(abs(top[0]) < NEGLIGIBLE)
        angles.append(np.angle(top + bottom))
    table = int.from_bytes(np.packbits(np.concatenate(flips), bitorder="little").tobytes(), "little")
    phases = np.rint(np.hstack(angles).ravel() / math.tau * TURN).astype(np.int64)
    phases = phases[0] + (phases - phases[0] + NOISE // 2) // NOISE * NOISE  # so that few of them differ
    return Piece(tuple(2 * node for node in signals), table, tuple(phases.tolist()), leak)
