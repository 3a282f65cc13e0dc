"""The ways to get a value on few wires. A module with `readings` or `writings` is listed here."""

from __future__ import annotations

from collections.abc import Iterator

from groverc.synth.narrow.constructions import boolean, comparisons, equations, ordinary, words
from groverc.synth.narrow.outline import View
from groverc.synth.narrow.planner import Reading

_READINGS = (boolean.readings, comparisons.readings, equations.readings, words.readings, ordinary.readings)
writings = words.writings


def readings(view: View, node: int) -> Iterator[Reading]:
    if view.is_small([2 * node]):
        yield boolean.from_table(view, node)
        return
    for construction in _READINGS:
        yield from construction(view, node)
