"""The values of a running program.

A value that is known at compile time is Python's own bool, int, str, tuple, range or None. A number
that depends on the unknowns is a `Word`, or one of those in `scalars`. The classes here are all the others.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias, cast

from groverc.frontend.hints import show
from groverc.frontend.reals import MIXED, Logarithm, Ratio, Root
from groverc.frontend.scalars import BOOLS, Either
from groverc.frontend.source import Node, Source
from groverc.logic.graph import TRUE
from groverc.logic.word import Word

Value: TypeAlias = Any
Entry: TypeAlias = tuple[int, Value]
"""An element of a collection, after the literal that says whether it is there."""


@dataclass(eq=False, slots=True)
class Guard:
    """The inputs that reach some code: those of `parent` on which `condition` holds."""

    parent: Guard | None
    condition: int
    literal: int | None = None
    """The AND along the chain. Most guards are never asked for it."""


@dataclass(eq=False, slots=True)
class Choice:
    """`options[index]`, where the options are not all numbers. Lists keep their identity in it."""

    index: Word
    options: list[Value]


class _Mutable(list[Value]):
    """The one memory layout of `List` and `Bag`, which lets a list become a bag under all its names."""

    __slots__ = ("born", "edits", "entries", "is_frozen", "is_set", "made_from")
    born: Guard | None


class List(_Mutable):
    """A list, and the guard under which it was made."""

    __slots__ = ()
    born: Guard

    def __init__(self, values: Iterable[Value], born: Guard) -> None:
        super().__init__(values)
        self.born = born

    def become_filtered(self) -> Bag:
        """For a list whose length is about to depend on the unknowns."""
        found = [(TRUE, value) for value in self]
        self.clear()
        bag: Value = self
        bag.__class__ = Bag
        Bag.__init__(bag, found, is_set=False, born=self.born)
        return cast(Bag, bag)


class Bag(_Mutable):
    """A set, or a list filtered by the unknowns: which elements it holds may depend on the input."""

    __slots__ = ()

    def __init__(self, entries: list[Entry], is_set: bool, born: Guard | None = None) -> None:
        self.entries, self.is_set, self.born = entries, is_set, born
        self.is_frozen = False
        self.edits = 0
        """Counts the changes that a running loop cannot follow."""
        self.made_from: list[Value] | None = None
        """The values of which a set was made, if it is unchanged and some depend on the unknowns."""

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    def __bool__(self) -> bool:
        return True


@dataclass(eq=False, slots=True)
class Dict:
    """A dictionary: slots in the order of insertion. On any input, the keys that are there all differ."""

    born: Guard
    keys: list[Entry] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)
    slots: dict[Hashable, list[int]] = field(default_factory=dict)
    """Those of the constant keys, by `constant_key`."""
    unknown_slots: list[int] = field(default_factory=list)
    edits: int = 0
    """Counts the changes to the keys."""
    factory: Value = None
    """Makes the missing values of a `defaultdict`."""
    is_counter: bool = False


@dataclass(eq=False, slots=True)
class View:
    """The "keys", "values" or "items" of a dictionary, which follow its changes."""

    of: Dict
    part: str


@dataclass(eq=False, slots=True)
class Stream:
    """A generator, or the result of `zip`, `enumerate` or `reversed`. None once it is used."""

    entries: Iterator[Entry] | None
    depth: int
    born: Guard | None = None


Code: TypeAlias = int | Word
"""A character's code point, or a byte."""


class Cell(NamedTuple):
    """A character of a `Text`, after the literal that says whether it is there."""

    there: int
    code: Code
    filler: int | None = None
    """What the code is sure to be where the cell is not there, such as that of a leading zero."""


@dataclass(eq=False, slots=True)
class Text:
    """A string or bytes whose characters or length depend on the unknowns."""

    cells: list[Cell]
    is_bytes: bool
    is_packed: bool
    """Whether no gap comes before a cell that is there."""
    closed_up: list[Cell] | None = None
    """The cells without the gaps, once something has needed them."""


@lru_cache(maxsize=1024)
def column_key(name: str) -> str:
    """Letter case, padding and spaces for underscores make no other column."""
    return re.sub(r"[\s_]+", "_", name.strip().casefold())


@dataclass(eq=False, slots=True)
class TextColumn:
    """What a message may say about a column that is not integers."""

    title: str
    cells: frozenset[str]
    doubt: str | None = None
    """If it looks like numbers, why it is text."""
    fix: str | None = None
    """If it looks like anything but text, what to do."""
    has_order: bool = False
    """Whether it looks like numbers or dates."""
    says_no: bool = False
    """Whether it has a cell such as FALSE."""
    meanings: Mapping[str, Fraction | date] = field(default_factory=dict)
    """The amount or the date in each cell that is not empty, if all have one."""
    holds_dates: bool = False
    ways: Mapping[str, Callable[[str], Value]] = field(default_factory=dict)
    """The ways to read an amount or a date that fit every cell."""
    ambiguity: tuple[str, str] | None = None
    """If the cells can be read in two ways, a message and a hint."""

    @property
    def statement(self) -> str:
        return f"the column {show(self.title)} is text" + (f", because {self.doubt}" if self.doubt else "")


@dataclass(eq=False, slots=True)
class Row:
    """A row of a table. The rows of a table share `columns`, which maps `column_key`s to headers."""

    cells: dict[str, Value]
    columns: dict[str, str]
    texts: dict[str, TextColumn] | None = None


@dataclass(eq=False, slots=True)
class Edge:
    """What is known of a pair or a row that a file lists as an edge."""

    value: Value
    cells: tuple[Value, ...]
    """Its two ends, and its weight if it has one."""
    directed: bool | None
    """None if the file leaves that open."""


@dataclass(eq=False, slots=True)
class Scope:
    """Variables. A name in `local` is never looked up in the parent."""

    values: dict[str, Value]
    parent: Scope | None = None
    local: set[str] | frozenset[str] = frozenset()
    outside: Callable[[str], Value] | None = None
    """Finds a name of the host program, or gives NOTHING."""
    captured: bool = False
    """Whether a function or a generator may read these variables after their call has returned."""
    guard: Guard | None = None
    """That of the statement which is running in this scope."""
    shared: Mapping[str, Scope] = field(default_factory=dict)
    """The owner of each name that is declared `nonlocal` or `global`."""
    is_comprehension: bool = False


@dataclass(eq=False, slots=True)
class Function:
    name: str
    parameters: list[str]
    defaults: dict[str, Value]
    definition: Node
    scope: Scope
    source: Source
    inline: Callable[..., Value]
    """The interpreter's way to run it, through which a built-in can call it too."""
    positional: int | None = None
    """How many parameters stand before a '*', if there is one."""
    rest: str | None = None
    """The name after the '*'."""


@dataclass(eq=False, slots=True)
class Builtin:
    """`run` takes the machine, and then the program's arguments."""

    name: str
    run: Callable[..., Value]


@dataclass(eq=False, slots=True)
class Module:
    name: str
    names: dict[str, Value]


NOTHING: Value = object()
"""In place of the result of code that raised, or that no input reaches."""

_NOUNS: dict[type, str] = {
    **dict.fromkeys(BOOLS, "a bool"),
    **dict.fromkeys([int, Word, Either], "an integer"),
    **dict.fromkeys([Function, Builtin], "a function"),
    **dict.fromkeys([Ratio, Root, Logarithm], "a decimal"),
    float: "infinity",
    str: "a string",
    bytes: "a byte string",
    tuple: "a tuple",
    range: "a range",
    List: "a list",
    Dict: "a dictionary",
    View: "a view of a dictionary",
    Row: "a row",
    Module: "a module",
    Stream: "a generator",
    Choice: "a value chosen by the unknowns",
    type(None): "None",
}


def unfolded(value: Value) -> list[Value]:
    """The value, and the options of every choice in it. A choice that is met again is not opened again."""
    found, seen = [value], set()
    for each in found:
        if type(each) is Choice and id(each) not in seen:
            seen.add(id(each))
            found += each.options
    return found


def describe(value: Value) -> str:
    if type(value) is Ratio and value.kind != "float":
        return MIXED if value.kind == "mixed" else "a fraction"
    if type(value) is Text:
        return _NOUNS[bytes if value.is_bytes else str]
    if type(value) is Bag:
        return "a set" if value.is_set else "a filtered list"
    if type(value) is Choice:
        kind, *others = set(map(type, value.options))
        if not others and kind is Text:
            return describe(value.options[0])
        if not others and kind not in (Choice, Bag):
            return f"{_NOUNS[kind]} chosen by the unknowns"
    return _NOUNS[type(value)]
