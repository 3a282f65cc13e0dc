"""How a network goes onto wires."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Placement:
    order: Literal["needed", "made", "depth-first"] = "needed"
    """Compute nodes condition by condition; as they were made; or as late as possible."""
    spend: Literal["both", "wires", "gates"] = "both"
    """Wires keep steps independent of each other; gates save wires."""
    ands: Literal["fused", "plain", "pairs", "wide", "timed"] = "fused"
    """A step takes `a and not (b and c)`; or only plain ANDs; or two operands, which reads long parities
    less often; or, as well as the first, four conditions, with rotations in place of a wire; or plain
    ANDs, with all the conditions recorded first and then joined by the shallowest tree."""
    backwards: bool = False
    """Take the conditions last to first."""
    erases: bool = False
    """Keep the targets of ANDs truly clean, so that a measurement can undo them."""
    spare: int = 0
    """For a network of blocks: the wires that may be left as garbage, where that saves Toffolis."""
    width: int = 0
    """If not 0, all of this many wires are used, to let steps run side by side; and more if need be."""
    nesting: int = 0
    """How many levels of conditions are uncomputed as soon as they are recorded."""
    kept: int = 1
    """How many of the last conditions are spared that, since nothing needs their wires."""
