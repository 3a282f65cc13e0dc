"""`@predicate`: a Python function as a problem."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Mapping
from types import FunctionType
from typing import Any, Generic, ParamSpec, TypeVar, overload

from groverc.errors import GrovercError
from groverc.frontend.limits import Limits
from groverc.logic.problem import Problem

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Predicate(Generic[Arguments, Result]):
    """A function that can still be called, and whose `problem` asks where it returns true."""

    def __init__(self, function: Callable[Arguments, Result], neighbours: Mapping[str, Any]) -> None:
        functools.update_wrapper(self, function)
        self.__wrapped__ = function
        self._neighbours = neighbours

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return self.__wrapped__(*args, **kwargs)

    @property
    def problem(self) -> Problem:
        """Built on each use, from the values that the function's constants have then."""
        from groverc.frontend.python.host import Host  # the parser is slow to import

        assert isinstance(self.__wrapped__, FunctionType)
        return Host(self.__wrapped__, Predicate, Limits.from_environment()).solve_for(self._neighbours)


@overload
def predicate(function: Callable[Arguments, Result]) -> Predicate[Arguments, Result]: ...
@overload
def predicate() -> Callable[[Callable[Arguments, Result]], Predicate[Arguments, Result]]: ...
def predicate(function: Callable[..., Any] | None = None) -> Any:
    """Make a search problem of a function. Each parameter is an unknown, and its annotation is its domain.

    A domain is `bool`, `uint[n]`, a range, a list of constants, an `array` of one of these, or a string
    in the language's own spelling, such as "int[4]" or "0..n - 1". A parameter with a default is a constant.
    """
    if function is None:  # written as @predicate()
        return predicate
    if not isinstance(function, FunctionType):
        raise GrovercError(f"@predicate needs a function made by 'def', not {type(function).__name__}")
    # Annotations that are strings may name the locals around the function, which no closure keeps.
    caller = sys._getframe(1)
    return Predicate(function, {} if caller.f_locals is caller.f_globals else dict(caller.f_locals))
