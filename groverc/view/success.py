"""The chance of success over the iterations."""

from __future__ import annotations

from fractions import Fraction

from groverc.api.circuit import Search, parts_of
from groverc.api.display.labels import titled
from groverc.api.display.markup import SOLUTION
from groverc.compiler.sweeping import Sweeping
from groverc.errors import GrovercError, LimitError
from groverc.search.algorithms.rotation import Iterate, optimal_iterations, success_chance
from groverc.search.solutions.counting import find_solutions
from groverc.view.picture import BLUE, INK, Figure, Picture, chart
from groverc.wording import amount, number, percent

_MOST_BITS = 900
_MOST_DOTS = 60
_POINTS = 480
_MOST_WAVES = 20


def solution_share(search: Search) -> tuple[Fraction, str]:
    """The start state's chance of being a solution, and that in words. A quick count beats a given one."""
    compiled, plan = parts_of(search)
    if compiled.problem.bits > _MOST_BITS:
        raise LimitError(
            f"this picture is for at most {_MOST_BITS} input bits", hint="--what circuit has no limit"
        )
    found = find_solutions(compiled, plan.start, Sweeping())
    count, basis = plan.solutions, f" ({plan.basis})"
    if found is not None and (found.interval is None or plan.basis != "given"):
        count, basis = found.count, "" if found.interval is None else " (estimated)"
    if count is None:
        raise GrovercError(
            "the solutions are too much work to count", hint="give their number with --solutions"
        )
    words = f"{amount(count, 'solution')}{basis} among {amount(search.states, 'input')}"
    if not plan.start.is_even:
        from groverc.search.starts.vector import marked_share

        return marked_share(plan.start, Sweeping().marked(compiled)), words
    return Fraction(count, search.states), words


def success_curve(search: Search, share: Fraction) -> tuple[dict[int, float], str]:
    """The chance after some numbers of iterations, the chosen one among them, and a word on the curve."""
    iterates, chosen = parts_of(search).plan.iterates, search.iterations
    if len(iterates) != 1:
        stops = sorted({chosen * i // _MOST_DOTS for i in range(_MOST_DOTS + 1)})
        curve = {stop: success_chance(share, iterates[:stop]) for stop in stops}
        return curve, "Fixed-point search has new angles in each round."
    peak = optimal_iterations(share)
    last, remark = max(6, 3 * peak + 2, chosen + chosen // 4 + 1), "The chance rises and falls in waves."
    first = 0
    if last > max(_POINTS, _MOST_WAVES * (2 * peak + 1)):  # too many waves to tell apart
        first, last = chosen - 3 * peak - 6, chosen + 3 * peak + 6
    stops = sorted({chosen, *(first + (last - first) * i // _POINTS for i in range(_POINTS + 1))})
    _, oracle, start = iterates[0]
    curve = {stop: success_chance(share, [Iterate(stop, oracle, start)]) for stop in stops}
    return curve, remark if peak else "Iterating does not raise the chance at first."


def draw_success(search: Search) -> Picture:
    share, words = solution_share(search)
    curve, remark = success_curve(search, share)
    chosen, first, last = search.iterations, min(curve), max(curve)
    title = titled("Success rate", parts_of(search).compiled.problem)
    # Floats cannot tell huge counts apart, so those go from the first one, or in units of a power of two.
    origin = first if last >= 10**9 else 0
    shift = (last - origin).bit_length() - 3 if last - origin >= 10**9 else 0

    def place(stop: int) -> float:
        return (stop - origin) / (1 << shift)

    def paint(figure: Figure) -> None:
        chart(figure, (7.6, 3.3), title, f"{words}. {remark}")
        axes = figure.subplots()
        marker = "o" if len(curve) == last - first + 1 <= _MOST_DOTS + 1 else ""
        axes.plot(list(map(place, curve)), list(curve.values()), color=BLUE, marker=marker, markersize=4)
        axes.vlines(place(chosen), 0, 1.08, color=SOLUTION, linestyle=":", linewidth=1.2)
        axes.plot(place(chosen), curve[chosen], "o", color=SOLUTION, markersize=9)
        across = (chosen - first) / max(1, last - first)
        side = "left" if across < 0.15 else "right" if across > 0.85 else "center"
        label = f"{amount(chosen, 'iteration')}: {percent(curve[chosen])}"
        if parts_of(search).plan.basis == "assumed":
            label += ", if the assumed count is right"
        axes.text(place(chosen), 1.1, label, ha=side, color=INK, weight="bold")
        axes.set_ylim(-0.03, 1.18)
        axes.set_yticks([i / 4 for i in range(5)], [f"{25 * i}%" for i in range(5)])
        axes.locator_params(axis="x", integer=True, nbins=6 if last > 10**5 else 10)
        axes.xaxis.set_major_formatter("{x:,.0f}")
        unit = f", in units of 2^{shift}" if shift else ""
        after = f", after the first {number(origin)}" if origin else ""
        axes.set_xlabel(f"iterations{unit}{after}")
        axes.set_ylabel("chance that a shot is a solution")
        axes.grid(axis="y")

    return Picture(title, paint, search.notes)
