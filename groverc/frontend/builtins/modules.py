"""The modules that a program can import. They are the language's own: no host code is loaded."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from groverc.frontend import helpers
from groverc.frontend.builtins import maths, numbers
from groverc.frontend.builtins.functions import BUILTINS
from groverc.frontend.builtins.iteration import functional, itertools
from groverc.frontend.builtins.strings.functions import STRING_MODULE
from groverc.frontend.operations.containers import collections
from groverc.frontend.values import Builtin, Module, Value

_TYPES = [
    "Any",
    "Callable",
    "Dict",
    "Iterable",
    "Iterator",
    "List",
    "Mapping",
    "Optional",
    "Sequence",
    "Set",
    "Tuple",
    "Union",
]


def _module(name: str, contents: Mapping[str, Callable[..., Value] | Value]) -> Module:
    """Each function takes the machine, and then Python's arguments. Anything else is a constant."""
    return Module(name, {key: Builtin(key, x) if callable(x) else x for key, x in contents.items()})


# A new module is an entry here. Under @predicate, Python's module of the same name stands for it.
_CONTENTS: dict[str, Mapping[str, Callable[..., Value] | Value]] = {
    # Collections.
    "collections": collections.NAMES,
    "functools": functional.FUNCTOOLS,
    "itertools": itertools.NAMES,
    "operator": functional.OPERATOR,
    # Text.
    "string": STRING_MODULE,
    # Numbers.
    "math": maths.FUNCTIONS | maths.CONSTANTS,
    "fractions": numbers.FRACTIONS,
    "datetime": numbers.DATETIME,
    # Annotations are never evaluated, so their names need no value.
    "__future__": {"annotations": None},
    "typing": dict.fromkeys(_TYPES),
    # The language's extra functions.
    "groverc": {name: function for name, function in BUILTINS.items() if hasattr(helpers, name)},
}
MODULES = {name: _module(name, contents) for name, contents in _CONTENTS.items()}
