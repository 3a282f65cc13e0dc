"""The choices that one attempt at a circuit makes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Style:
    """How sums, tables and clauses become Boolean logic."""

    sums: Literal["carry-save", "signed-digit", "parallel", "counter"] = "carry-save"
    xor_products: bool = False
    """Turn the partial products of a sum into XORs, which halves a multiplier's ANDs."""
    narrow: bool = False
    """Prefer logic that leaves nothing behind on ancillas."""
    literal: bool = False
    """Use no condition to simplify another."""
    steps: str = "native"
    """The gate set: a step is an X, CX or Toffoli; a small function in Clifford+T; or any rotation."""


@dataclass(frozen=True)
class Placement:
    """How Boolean logic goes onto wires."""

    measured: bool = False
    """Keep the targets of ANDs truly clean, so that a measurement can undo them."""
    shallow: bool = False
    """Spend wires to keep steps independent of each other."""
    fuse: bool = True
    """Take `a and not (b and c)` in one step."""
    pairs: bool = False
    """Take wide ANDs two operands at a time, which reads long parities less often."""
    backwards: bool = False
    """Take the conditions last to first."""
    frugal: bool = False
    """Spend gates to save wires."""
    wide_merges: bool = False
    """Join conditions four at a time, and five in the mark, with rotations in place of a wire."""
    in_order: bool = False
    """Compute nodes in the order that they were made, not when first needed."""
    depth_first: bool = False
    """Compute nodes as late as possible, following the newest operand first."""
    nesting: int = 0
    """How many levels of conditions are uncomputed as soon as they are recorded."""
    kept: int = 1
    """How many of the last conditions are spared that, since nothing needs their wires."""
