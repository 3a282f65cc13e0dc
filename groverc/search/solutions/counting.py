"""The count that a command works with: from a sweep where that is affordable, or else from a census."""

from __future__ import annotations

from dataclasses import replace

from groverc.check.exhaustive.sweep import MAX_BITS
from groverc.compiler.compiled import Compiled
from groverc.compiler.sweeping import MOST_WORK, QUICK_WORK, Sweeping
from groverc.errors import LimitError
from groverc.logic.graph import FALSE, TRUE
from groverc.search.solutions.sets import Solutions
from groverc.search.starts.start import Start

_MOST_BITS_SWEPT_FIRST = 36
"""Even the shortest netlist is slow to sweep on more, and a goal would sweep one for each threshold."""
_MOST_FORCED_BITS = 48
"""Up to here, forcing prefers a sweep to an estimate."""
_MOST_MEMBERS = 1 << 22
"""Of a start state, to be tried one by one as a last resort: a minute or two."""


def find_solutions(
    compiled: Compiled, start: Start, sweeping: Sweeping, *, count_only: bool = False
) -> Solutions | None:
    """None if that is too much work. A swept count has no `draw`: the marked set serves instead."""
    problem = compiled.problem
    if compiled.predicate in (FALSE, TRUE) and problem.predicate in (FALSE, TRUE):
        count = problem.predicate << problem.bits
        return Solutions(count, ("sweep",), lambda rng, n: [rng.getrandbits(problem.bits) for _ in range(n)])
    if not start.is_even or not past_the_sweep(compiled, start, sweeping):
        return _swept(compiled, sweeping)
    from groverc.search.solutions.census import census
    from groverc.search.solutions.effort import QUICK, THOROUGH

    forced = sweeping.most_work > MOST_WORK
    found = census(problem, start, QUICK)
    if (found is None or found.interval) and sweeping.most_work > QUICK_WORK:
        # Ganak can take far longer on arithmetic than a sweep, whose time is at least known.
        ganak = forced and count_only and problem.bits > _MOST_FORCED_BITS
        found = census(problem, start, THOROUGH, ganak=ganak) or found
        if found is None and start.states <= _MOST_MEMBERS and start.states < 1 << problem.bits:
            found = census(problem, start, THOROUGH._replace(members=start.states))
    wants_exact = found is not None and found.interval and problem.bits <= _MOST_FORCED_BITS
    if forced and (wants_exact or (found is None and problem.bits <= MAX_BITS)):
        return _swept(compiled, sweeping)
    return found


def need_solutions(
    compiled: Compiled, start: Start, sweeping: Sweeping, *, count_only: bool = False
) -> Solutions:
    """As `find_solutions`, but says why there is no count."""
    found = find_solutions(compiled, start, sweeping, count_only=count_only)
    if found is not None:
        return found
    refusal = sweeping.refusal(compiled)
    if not start.is_even:
        raise refusal
    said = refusal.diagnostic
    hint = "a SAT solver could not list the solutions within its bound, and sampling met too few"
    if count_only and compiled.problem.bits > _MOST_FORCED_BITS:
        hint += "; with groverc[count] installed, --force gives them to an exact model counter"
    raise LimitError(said.message, said.place, f"{hint}; {said.hint}")


def past_the_sweep(compiled: Compiled, start: Start, sweeping: Sweeping) -> bool:
    """Forcing allows any sweep, but a long one is still the last resort."""
    if compiled.problem.bits > _MOST_BITS_SWEPT_FIRST:
        from groverc.search.solutions.census import census
        from groverc.search.solutions.effort import QUICK

        found = census(compiled.problem, start, QUICK)
        if found is not None and found.interval is None:
            return True
    return not replace(sweeping, most_work=min(sweeping.most_work, MOST_WORK)).allows(compiled)


def _swept(compiled: Compiled, sweeping: Sweeping) -> Solutions | None:
    count = sweeping.count(compiled)
    return None if count is None else Solutions(count, ("sweep",), None)
