"""Whether the walk suits a problem and its options, and what the user is told of it."""

from __future__ import annotations

from groverc.compiler.compiled import Compiled
from groverc.errors import GrovercError, LimitError, Place
from groverc.options import SearchOptions
from groverc.search.algorithms.plan import iteration_flags
from groverc.search.starts.start import Start
from groverc.search.walk.schedule import LEAST_INPUTS, Schedule, schedule_for, success
from groverc.wording import amount, number, percent

_MOST_BITS = 1000
"""The schedule is chosen in floats."""


def plan_walk(compiled: Compiled, start: Start, request: SearchOptions) -> Schedule:
    """The schedule of the walk over all the inputs, or a refusal."""
    problem = compiled.problem
    place = Place(problem.name)
    if problem.goal is None or problem.goal.kind != "collide":
        hint = "it finds two inputs with one value, as in `collide x * x % 15`"
        raise GrovercError("--walk needs a `collide` line", place, hint)
    if iteration_flags(request) or request["solutions"] is not None:
        raise GrovercError(
            "--walk chooses its own steps: leave out --solutions, --iterations, --exact and --at-least"
        )
    if compiled.options.gates == "clifford+t":
        raise GrovercError(
            "--walk needs rotations that Clifford+T gates cannot make exactly", hint="use --gates native"
        )
    if not start.is_even:
        raise GrovercError("--walk needs a uniform, a domain or a conditions start")
    if start.states < LEAST_INPUTS:
        message = f"--walk needs at least {LEAST_INPUTS} inputs, and there are {start.states}"
        raise GrovercError(message, place, "leave out --walk")
    if problem.bits > _MOST_BITS:
        raise LimitError(f"--walk is for at most {_MOST_BITS:,} input bits", place)
    return schedule_for(start.states)


def walk_note(schedule: Schedule) -> str:
    inputs, slots, rounds, steps = schedule
    chance = min(success(schedule), 1 - 1e-9)  # a float would round it up to certainty
    return (
        f"the walk holds {number(slots)} of the {number(inputs)} inputs, and takes {amount(rounds, 'round')} "
        f"of {amount(steps, 'step')}; if exactly one pair collides, the set ends with it "
        f"{percent(chance)} of the time"
    )
