"""What every format gives: outcomes with their weights, and what the envelope said about them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.text import clipped

Key = str | int | tuple[int, ...]
"""An outcome as it was written: digits, a number, or a list of bits."""
OTHER_PROBLEM = "were these counts made from this problem, with the same parameters?"


@dataclass(frozen=True)
class Contents:
    data: Any
    """What is left to unwrap; in the end, the outcomes."""
    vendor: str | None = None
    """Whose envelope it was, where that fixes the bit order."""
    shots: int | None = None
    width: int | None = None
    """The bits in an outcome, where the envelope says."""
    sizes: tuple[tuple[str, int], ...] = ()
    """The name and width of each register in an outcome, from its lowest bit up."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Registers:
    """Data that is kept apart by register."""

    by_name: Mapping[str, Any]
    named: bool = True
    """False if the names are only places, the circuit's first register first."""


def whole_number(value: Any) -> int | None:
    return int(value) if type(value) in (int, float) and 0 < value < 1e18 and not value % 1 else None


def tally(outcomes: Any) -> dict[Key, float]:
    """From a mapping, a list of pairs, or a list of one outcome a shot."""
    if isinstance(outcomes, Mapping):
        pairs: list[Any] = list(outcomes.items())
    elif isinstance(outcomes, list):
        pairs = [item if _is_pair(item) else (item, 1) for item in outcomes]
    else:
        raise GrovercError("no counts were found", hint='they look like {"011": 12, "101": 988}')
    weights: dict[Key, float] = {}
    for outcome, weight in pairs:
        key = _key(outcome)
        # A quasi-probability may be a little below 0.
        if isinstance(weight, bool) or not isinstance(weight, int | float) or not -1 < weight < 1e18:
            raise GrovercError(f"the count of {short(outcome)} is {short(weight)}, not a number from 0 up")
        weights[key] = weights.get(key, 0) + weight
    if not any(weights.values()):
        raise GrovercError("the counts hold no shots")
    return weights


def _is_pair(item: Any) -> bool:
    return isinstance(item, list | tuple) and len(item) == 2 and isinstance(item[0], str | list | tuple)


def _key(outcome: Any) -> Key:
    if isinstance(outcome, str):
        text = " ".join(outcome.lower().split())
        if re.fullmatch(r"[(\[][01]((, ?| )[01])*,?[)\]]", text):  # a row that `str` made into a JSON key
            return tuple(int(bit) for bit in text if bit in "01")
        if re.fullmatch(r"0x[0-9a-f]+|0b[01]+|[0-9]{1,4000}|[01]+( [01]+)*", text):
            return text
    elif isinstance(outcome, list | tuple):
        # Cirq's records have a row for each time that a key was measured.
        row = outcome[0] if len(outcome) == 1 and isinstance(outcome[0], list) else outcome
        if row and all(bit in (0, 1) for bit in row):
            return tuple(map(int, row))
    elif isinstance(outcome, int) and not isinstance(outcome, bool) and outcome >= 0:
        return outcome
    raise GrovercError(f"{short(outcome)} is not an outcome", hint="expected bits, or a whole number")


def short(value: Any) -> str:
    return clipped(repr(value), 60)
