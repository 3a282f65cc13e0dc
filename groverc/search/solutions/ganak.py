"""The exact model counter Ganak, an optional extra. Nothing bounds its work, so it runs only when forced."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from groverc.search.solutions.clauses import clauses_of
from groverc.search.solutions.formula import Formula
from groverc.search.solutions.sets import Solutions

_STDOUT = 1


@contextmanager
def _without_stdout() -> Iterator[None]:
    """Ganak prints a line of its own when there is no model, which would spoil `--json`."""
    saved = os.dup(_STDOUT)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STDOUT)
            yield
    finally:
        os.dup2(saved, _STDOUT)
        os.close(saved)


def by_ganak(formula: Formula) -> Solutions | None:
    """None if it is not installed."""
    try:
        from pyganak import Counter
    except ImportError:
        return None
    counter = Counter()
    counter.add_clauses(clauses_of(formula))
    with _without_stdout():
        return Solutions(int(counter.count()), ("ganak",), None)
