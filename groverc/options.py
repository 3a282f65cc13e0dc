"""The options of compiling and of searching, each declared once.

The keywords of the API, their defaults and checks, the flags and their help all come from the two classes
`CompileOptions` and `SearchOptions`. `groverc --help` reads them, so this module must stay quick to import.
"""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Annotated, Any, TypedDict, TypeVar

from groverc.decimals import exact
from groverc.errors import GrovercError

# The first of each is the default.
OBJECTIVES = ("cx", "t", "qubits", "depth")
GATE_SETS = ("native", "toffoli", "clifford+t")
METHODS = ("synthesis", "literal", "table")
STARTS = ("uniform", "domain", "conditions")

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    takes: type | None
    """`str` for one of the `words`, `int` for a whole number or one of them, `bool` for a switch,
    `Fraction` for any number. None if it has no flag, and is checked where it is used."""
    help: tuple[str, str] | None = None
    """Its row in `groverc --help`. To fit one screen, a row may explain a second option too."""
    default: object = None
    words: tuple[str, ...] = ()
    least: int | None = None
    open_ended: bool = False
    """Python may give more than the `words`, which is checked where it is used."""

    def checked(self, name: str, value: Any) -> Any:
        if self.open_ended or (isinstance(value, str) and value in self.words):
            return value
        if self.takes is str:
            raise GrovercError(f"{name} is one of {', '.join(self.words)}, not {value!r}")
        if self.takes is Fraction and value is not None:
            return _exact_number(name, value)
        return whole(name, value, self.least) if self.takes is int else value


def _exact_number(name: str, value: Any) -> int | Fraction:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if not isinstance(value, Fraction) and not (isinstance(value, float) and math.isfinite(value)):
        raise GrovercError(f"{name} is a number, not {value!r}")
    return exact(value)


def _choice(words: tuple[str, ...], help: tuple[str, str], *, open_ended: bool = False) -> Option:
    return Option(str, help, words[0], words, open_ended=open_ended)


class CompileOptions(TypedDict, total=False):
    optimize: Annotated[str, _choice(OBJECTIVES, ("--optimize GOAL", "cx (default), t, qubits or depth."))]
    gates: Annotated[str, _choice(GATE_SETS, ("--gates SET", "native (default), toffoli or clifford+t."))]
    max_qubits: Annotated[
        int | None, Option(int, ("--max-qubits N", "A bound on the width of the whole circuit."), least=1)
    ]
    method: Annotated[
        str, _choice(METHODS, ("--method literal|table", "Build it as written; or from the answers."))
    ]
    threshold: Annotated[float | Fraction | None, Option(Fraction)]


class SearchOptions(TypedDict, total=False):
    solutions: Annotated[int | str | None, Option(int, words=("unknown",), least=0)]
    iterations: Annotated[
        int | None,
        Option(int, ("--solutions M, --iterations K", "Set these numbers. M may be 'unknown'."), least=0),
    ]
    exact: Annotated[
        bool, Option(bool, ("--exact, --at-least M", "Always succeed; suit M or more solutions."), False)
    ]
    at_least: Annotated[int | None, Option(int, least=1)]
    start: Annotated[
        str | Iterable[Any],
        _choice(
            STARTS,
            ("--start FROM, --threshold V", "domain or conditions; only better than V."),
            open_ended=True,
        ),
    ]
    """A name, OpenQASM, a list of gates, or an SDK's circuit."""
    phases: Annotated[Sequence[float] | None, Option(None)]


class AllOptions(SearchOptions, CompileOptions):
    """For a function that takes a problem, and both compiles and searches it."""


def declared(group: type) -> dict[str, Option]:
    return {name: annotation.__metadata__[0] for name, annotation in group.__annotations__.items()}


def among(group: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the given options that belong to the group."""
    return {name: value for name, value in given.items() if name in group.__annotations__}


def completed(group: type, given: Mapping[str, Any]) -> Any:
    """Every option of the group: checked if it is given, and otherwise at its default."""
    options = declared(group)
    values = {name: option.default for name, option in options.items()}
    for name, value in given.items():
        if name not in options:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        values[name] = options[name].checked(name, value)
    return values


def spells_out(group: type) -> Callable[[Function], Function]:
    """For `help` and `inspect.signature`, lists the group's keywords in place of a final `**options`."""
    keywords = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=option.default,
            annotation=group.__annotations__[name].__origin__,
        )
        for name, option in declared(group).items()
    ]

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *keywords])
        return function

    return decorate


def whole(name: str, value: object, least: int | None = None, most: int | None = None) -> int | None:
    """Any integer but a bool, NumPy's too, as Python's own. None stays None."""
    if value is None:
        return None
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if (least is None or least <= number) and (most is None or number <= most):
            return number
    bounds = "" if least is None else f" from {least} up" if most is None else f" from {least} to {most:,}"
    raise GrovercError(f"{name} is a whole number{bounds}, not {value!r}")
