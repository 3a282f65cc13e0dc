"""The middle of the diffuser: a phase on |0…0⟩, checked like any oracle."""

from __future__ import annotations

import math
from functools import lru_cache

from groverc.check import quick_check
from groverc.layout import Unknown
from groverc.logic.graph import Graph
from groverc.logic.problem import Problem
from groverc.synth import Options, Synthesis, zero_phase
from groverc.synth.options import Advice, TooNarrowError


def all_zero(bits: int) -> Problem:
    """The problem whose only solution is |0…0⟩."""
    graph = Graph(bits)
    unknown = Unknown("inputs", "uint", 0, bits, 1 << bits)
    return Problem("the diffuser", graph, (unknown,), (), graph.all_(literal ^ 1 for literal in graph.inputs))


@lru_cache(maxsize=16)
def about_zero(
    bits: int, width: int, options: Options, angle: float = math.pi, *, controlled: bool = False
) -> Synthesis:
    """On the ancillas of an oracle of this width."""
    try:
        middle = zero_phase(bits, width, options, angle=angle, controlled=controlled)
    except TooNarrowError as error:
        advice = Advice(cause=", for the diffuser")
        raise TooNarrowError(options.max_qubits or 0, error.smallest, advice=advice) from None
    control = bits if controlled else None
    quick_check(all_zero(bits), middle.block, middle.width, angle=angle, control=control, solutions=[0])
    return middle
