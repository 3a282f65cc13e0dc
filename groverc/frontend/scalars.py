"""Bools and integers, known or not, and their literals and words in the graph."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, constant, from_literal


@dataclass(eq=False, slots=True)
class Bit:
    """A bool that depends on the unknowns."""

    literal: int


@dataclass(eq=False, slots=True)
class Either:
    """A number that is a bool on some inputs and an int on others. Only `~` can tell."""

    word: Word


BOOLS = (bool, Bit)
NUMBERS = frozenset({bool, int, Bit, Word, Either})


def boolean(literal: int) -> bool | Bit:
    return Bit(literal) if literal > TRUE else literal == TRUE


def literal_of(value: bool | Bit) -> int:
    return value.literal if isinstance(value, Bit) else TRUE if value else FALSE


def integer(word: Word) -> int | Word:
    return word.low if word.low == word.high else word


def word_of(number: Any) -> Word:
    if isinstance(number, Word):
        return number
    if isinstance(number, Either):
        return number.word
    return from_literal(number.literal) if isinstance(number, Bit) else constant(int(number))


def number_like(word: Word, sources: Iterable[Any]) -> Any:
    """The word, which on each input equals one of the sources, with the type that they share."""
    kinds = set(map(type, sources))
    return integer(word) if kinds <= {int, Word} else Either(word)


def known(value: Any) -> Any:
    """An `Either` with one possible value as that int; anything else as it is."""
    return value.word.low if type(value) is Either and value.word.is_constant else value
