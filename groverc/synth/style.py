"""How a graph becomes a network."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Style:
    gates: str = "native"
    """What a step may be: an X, CX or Toffoli; a small function in Clifford+T; or any rotation."""
    sums: Literal["carry-save", "signed-digit", "parallel", "counter"] = "carry-save"
    xor_products: bool = False
    """Turn the partial products of a sum into XORs, which halves a multiplier's ANDs."""
    single_steps: bool = False
    """Prefer logic that leaves nothing behind on ancillas."""
    in_place: bool = False
    """Keep sums, tables and small permutations whole, as macros that can overwrite their operands."""
    erases: bool = False
    """Build those macros for the fewest T gates, with ANDs that a measurement can undo."""
    as_written: bool = False
    """Use no condition to simplify another."""
