"""Numbers as people read them."""

from __future__ import annotations

import math


def number(value: int) -> str:
    """In full up to a million million, then as a power of two."""
    if value < 10**12:
        return f"{value:,}"
    return f"2^{value.bit_length() - 1}" if value.bit_count() == 1 else f"2^{math.log2(value):.2f}"


def integer(value: int) -> str:
    """Every digit. Python refuses to write very long decimals."""
    return str(int(value)) if value.bit_length() < 4096 else hex(value)


def amount(value: int, noun: str) -> str:
    return f"{number(value)} {noun}{'' if value == 1 else 's'}"


def percent(chance: float) -> str:
    """Never rounds up to certainty or down to impossibility."""
    if chance in (0, 1):
        return f"{chance:.0%}"
    if chance >= 0.9995:
        return ">99.9%"
    return f"{chance:.1%}" if chance >= 0.0005 else "<0.1%"


def against(calls: int, span: str, classical: str) -> str:
    return f"{amount(calls, 'oracle call')}{span}, against {classical} classically."
