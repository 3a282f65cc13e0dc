"""What people write first compiles unchanged, and has the solutions that Python finds."""

import inspect
import itertools
import re
from functools import cache
from types import FunctionType

import pytest

from groverc.errors import GrovercError
from groverc.frontend import array, parse, predicate
from support import drafts
from support.tables import solutions_of

DRAFTS = {function.__name__: (function, domains) for function, domains in drafts.DRAFTS}
DRAFTS["perfect"] = drafts.perfect, {"n": range(1, 40)}  # its work grows as the square of the range
REFUSED = {"collatz_ten": "count the turns and bound them"}
SOURCE = inspect.getsource(drafts)
SURROUNDINGS = (
    SOURCE[: SOURCE.index("DRAFTS = []")] + SOURCE[SOURCE.index("TOWNS =") : SOURCE.index("# Puzzles")]
)


def values_of(domain):
    if isinstance(domain, tuple):
        return [list(each) for each in itertools.product(values_of(domain[0]), repeat=domain[1])]
    return [False, True] if domain is bool else list(domain)


@cache
def python_solutions(name):
    function, domains = DRAFTS[name]
    return sorted(point for point in itertools.product(*map(values_of, domains.values())) if function(*point))


def decorated(function, domains):
    twin = FunctionType(function.__code__, function.__globals__)
    twin.__annotations__ = {key: array(*x) if isinstance(x, tuple) else x for key, x in domains.items()}
    return predicate(twin).problem


def as_text(function, domains):
    lines = [SURROUNDINGS, re.sub(r"@.*\n", "", inspect.getsource(function), count=1)]
    for key, domain in domains.items():
        inner, shape = (domain[0], f"[{domain[1]}]") if isinstance(domain, tuple) else (domain, "")
        lines.append(f"var {key}{shape}: {'bool' if inner is bool else inner}")
    return parse("\n".join([*lines, f"require {function.__name__}({', '.join(domains)})"]))


@pytest.mark.parametrize("read", [decorated, as_text])
@pytest.mark.parametrize("name", DRAFTS)
def test_draft(name, read):
    if name in REFUSED:
        with pytest.raises(GrovercError, match=REFUSED[name]):
            read(*DRAFTS[name])
    else:
        assert sorted(solutions_of(read(*DRAFTS[name]))) == python_solutions(name)
