"""Wording that the messages of several stages share, and what to write for the Python that is missing."""

from __future__ import annotations

import difflib
from collections.abc import Iterable

HABITS = {
    **dict.fromkeys(["true", "TRUE"], "write 'True'"),
    **dict.fromkeys(["false", "FALSE"], "write 'False'"),
    **dict.fromkeys(["NOT", "Not"], "write 'not'"),
    **dict.fromkeys(["AND", "And"], "write 'a and b', or 'all([a, b])'"),
    **dict.fromkeys(["OR", "Or"], "write 'a or b', or 'any([a, b])'"),
    "require": "a condition must follow it on the same line",
    "uint": "it stands only in a declaration, as in 'var x: uint[4]'",
}
# These apply only to a call: 'filter' or 'round' may as well be an unknown that was not declared.
MISSING_FUNCTIONS = {
    "print": "leave it out: compiled code prints nothing, and 'groverc run' shows the solutions",
    "input": "declare a 'param', and set it with -D",
    "open": "read a table with load(FILE)",
}


def suggestion(word: str, known: Iterable[str]) -> str | None:
    by_folded = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word[:80].casefold(), list(by_folded)[:5000], n=1, cutoff=0.7)
    return f"did you mean {by_folded[close[0]]!r}?" if close else None


def counted(number: int, noun: str, ending: str = "s") -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}{ending}"


def show(value: int | str) -> str:
    """A constant, short enough for a message."""
    if isinstance(value, str):
        return repr(value if len(value) <= 40 else value[:40] + "...")
    return str(value) if value.bit_length() <= 128 else f"a number of {value.bit_length():,} bits"
