"""All that the interpreter keeps while a program runs."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from groverc.errors import GrovercError, LimitError
from groverc.frontend.diagnostics.lint import Lint
from groverc.frontend.diagnostics.notation import Notation
from groverc.frontend.limits import Limits
from groverc.frontend.machine import Fault, Machine
from groverc.frontend.operations import texts
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.parser import checked_tree
from groverc.frontend.values import Scope, Value
from groverc.layout import Unknown
from groverc.logic.graph import TRUE
from groverc.logic.problem import Goal

_FRAMES_PER_LEVEL = 40
Runner = Callable[["Interpreter", Node], bool]
"""Runs a statement, and answers whether any input goes on to the next."""
Evaluator = Callable[["Interpreter", Node], Value]
Variables = dict[str, Value]


@dataclass(slots=True)
class Exit:
    """A way out of a function or a loop, with the variables at that point if anything can still read them.

    The literal ignores earlier returns, which take priority when results are merged. So a function
    that returns False on each of many tests becomes one AND of them.
    """

    kind: str
    literal: int
    variables: Variables | None
    value: Value = None


@dataclass(slots=True)
class Frame:
    """One call: the inputs that get to the current statement if none has returned, and the exits so far."""

    path: int = TRUE
    exits: list[Exit] = field(default_factory=list)
    changing: set[str] | None = None
    """In a `while` loop, the variables that it assigns to."""


@dataclass(eq=False, slots=True)
class Partial:
    """A variable that has been assigned on some inputs only."""

    assigned: int
    value: Value


class Interpreter(Machine):
    """The machine that operations see, plus the variables, the current call and the declarations."""

    def __init__(
        self,
        source: Source,
        runners: dict[str, Runner],
        make_function: Evaluator,
        limits: Limits,
        folder: Path | None,
    ) -> None:
        super().__init__(source, checked_tree(source, limits), limits, folder)
        self.runners, self.make_function = runners, make_function
        self.scope, self.frame, self.depth = Scope({}), Frame(), 0
        self.lint, self.notation = Lint(self), Notation(self)
        self.params: Mapping[str, Any] = {}
        self.unknowns: dict[str, tuple[Unknown, list[Value]]] = {}
        """Each with its elements, row by row."""
        self.goal: Goal | None = None
        self.condition_keyword = "require"
        self.operands: dict[Node, Value] | None = None
        """If a dictionary, it collects the values that a condition compares or tests."""
        self.import_callable: Callable[[Any, str], Value] | None = None
        """Under `@predicate`, it gives the value for a function that stands in the host's data."""

    @contextmanager
    def bounded(self) -> Iterator[None]:
        """Make room on Python's stack, and give every refusal its place."""
        frames = sys.getrecursionlimit()
        sys.setrecursionlimit(max(frames, 1000 + _FRAMES_PER_LEVEL * min(self.limits.max_depth, 100_000)))
        try:
            yield
        except RecursionError:
            raise self.limits.refusal("max_depth", "this value or call", self.place) from None
        except Fault as fault:
            cause = fault.diagnostic
            about_text = "a string" in cause.message or cause.message.startswith("int()")
            hint = cause.hint or (texts.explanation(self, cause.place) if about_text else None)
            raise GrovercError(cause.message, cause.place, hint) from None
        except LimitError as error:
            if error.diagnostic.place is None:
                raise self.limits.refusal("max_nodes", "the problem", self.place) from None
            raise error.with_traceback(None) from None
        finally:
            sys.setrecursionlimit(frames)
