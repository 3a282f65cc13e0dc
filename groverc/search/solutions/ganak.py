"""The exact model counter Ganak, an optional extra. Nothing bounds its work, so it runs only when forced."""

from __future__ import annotations

from groverc.search.solutions.clauses import clauses_of
from groverc.search.solutions.formula import Formula
from groverc.search.solutions.sets import Solutions


def by_ganak(formula: Formula) -> Solutions | None:
    """None if it is not installed."""
    try:
        from pyganak import Counter
    except ImportError:
        return None
    counter = Counter()
    counter.add_clauses(clauses_of(formula))
    return Solutions(int(counter.count()), ("ganak",), None)
