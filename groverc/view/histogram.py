"""What a run found: counts by named value, or what an adaptive search spent."""

from __future__ import annotations

from groverc.api.decoding import Decoded
from groverc.api.display.labels import shorten, value_labels
from groverc.api.display.markup import OTHER, SOLUTION
from groverc.api.display.text import show
from groverc.api.outcomes import leading_outcomes
from groverc.api.result import Result
from groverc.view.picture import BLUE, FAINT, INK, MONO, Axes, Figure, Picture, chart, legend
from groverc.wording import amount, number, percent

_MOST_ANSWERS = 8
_WIDTH = 8.0


def _bars(axes: Axes, labels: list[str], counts: list[int], colours: list[str]) -> None:
    bars = axes.barh(range(len(counts)), list(map(float, counts)), 0.7, color=colours)
    axes.bar_label(bars, list(map(number, counts)), padding=4, size=8.5)
    axes.set_yticks(range(len(labels)), labels, family=MONO, color=INK)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.set_xlim(0, max([1, *counts]) * 1.2)
    axes.set_xticks([])
    axes.tick_params(length=0)
    axes.spines["bottom"].set_visible(False)


def _histogram(figure: Figure, result: Result | Decoded) -> None:
    shown, rests = leading_outcomes(result.results)
    labels, names = value_labels([outcome.values for outcome in shown], 44)
    title = f"Outcomes of {amount(result.shots, 'shot')}"
    subtitle = f"Success: {percent(result.success_rate)}"
    if isinstance(result, Result):
        source = " from an estimated count" if result.basis == "estimated" else ""
        subtitle += "" if result.predicted is None else f" (predicted {percent(result.predicted)}{source})"
        subtitle += f" after {amount(result.iterations, 'iteration')}"
        subtitle += f" on {shorten(result.device, 32)}" if result.device else ""
    size = _WIDTH, 0.25 + 0.26 * (len(shown) + len(rests))
    chart(figure, size, title, f"{subtitle}.", [f"Each label gives {names}."] if names else [])
    legend(figure, {"solution": SOLUTION, "other": OTHER})
    axes = figure.subplots()
    colours = [SOLUTION if outcome.solution else OTHER for outcome in shown]
    _bars(axes, labels + [label for label, _, _ in rests], [outcome.count for outcome in shown], colours)
    for row, (_, count, _) in enumerate(rests, len(shown)):  # a pool's bar would dwarf the real ones
        axes.text(0, row, f" {number(count)} in all", va="center_baseline", size=8.5, color=FAINT)


def _answers(result: Result, most: int) -> list[str]:
    labels, names = value_labels(result.solutions[:most], 56)
    return [f"{shorten(names, 24)} = {label}" for label in labels] if names else labels


def _progress(figure: Figure, result: Result) -> None:
    calls = [find.oracle_calls for find in result.improvements]
    objectives = [find.objective for find in result.improvements]
    largest = max(abs(int(objective)) for objective in objectives)
    shift = largest.bit_length() - 3 if largest >= 10**12 else 0
    heights = [float(objective / (1 << shift)) for objective in objectives]
    extreme = "Best found" if result.device else "Minimum" if result.method == "minimize" else "Maximum"
    title = f"{extreme}: {shorten(show(objectives[-1]), 40)}"
    footnotes = ["After its last find, the search goes on looking for something better."]
    chart(figure, (_WIDTH, 3.0), title, _answers(result, 1)[0], footnotes)
    axes = figure.subplots()
    axes.step([*calls, result.oracle_calls], [*heights, heights[-1]], where="post", color=BLUE)
    axes.plot(calls, heights, "o", color=BLUE, markersize=4)
    axes.plot(calls[-1], heights[-1], "o", color=SOLUTION, markersize=9)
    axes.locator_params(integer=True, min_n_ticks=1, nbins=7)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    axes.set(xlabel="oracle calls", ylabel="best objective so far" + (f" / 2^{shift}" if shift else ""))
    axes.margins(y=0.1)
    axes.grid(axis="y")


def _spending(figure: Figure, result: Result) -> None:
    found, answers = len(result.solutions), _answers(result, _MOST_ANSWERS)
    if found > len(answers):
        answers.append(f"({amount(found - len(answers), 'more solution')})")
    title = "A collision" if result.collision else f"{amount(found, 'solution')} found"
    subtitle = "This search ran many different circuits, so the bars count oracle calls and not outcomes."
    chart(figure, (_WIDTH, 0.85), title, subtitle, answers)
    rival = f"classical, {'about' if result.collision else 'up to'}"
    calls = [result.oracle_calls, result.classical_calls]
    _bars(figure.subplots(), ["this search", rival], calls, [SOLUTION, OTHER])


def draw_result(result: Result | Decoded) -> Picture:
    def paint(figure: Figure) -> None:
        if isinstance(result, Decoded) or result.miss is None:
            _histogram(figure, result)
        elif result.improvements:
            _progress(figure, result)
        else:
            _spending(figure, result)

    return Picture(f"Result of {amount(result.shots, 'shot')}", paint)
