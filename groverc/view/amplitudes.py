"""Signed bars before each oracle, after it, and after the diffuser."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from groverc.api.circuit import Search, parts_of
from groverc.api.display.labels import bare_values, name_list, shorten, titled
from groverc.api.display.markup import OTHER, SOLUTION
from groverc.api.display.text import text_width
from groverc.compiler.sweeping import Sweeping
from groverc.errors import GrovercError
from groverc.search.algorithms.rotation import Iterate, final_state, success_chance
from groverc.view.picture import BLUE, FAINT, INK, Axes, Figure, Picture, chart, legend
from groverc.view.success import solution_share
from groverc.wording import number, percent

_MOST_BARS = 16
_MOST_ROWS = 4
_COLUMNS = ("Before", "The oracle flips the solutions", "The diffuser reflects about the mean")


class Bar(NamedTuple):
    label: str
    solution: bool


class Heights(NamedTuple):
    """From an even start, all solutions share one amplitude, and all other inputs another."""

    solution: float
    other: float
    mean: float


def heights(share: Fraction, states: int, iterations: int, *, flipped: bool = False) -> Heights:
    good, rest = (part.real for part in final_state(share, [Iterate(iterations)]))
    solution = (-good if flipped else good) / math.sqrt(share * states) if share else 0.0
    other = rest / math.sqrt((1 - share) * states) if share < 1 else 0.0
    return Heights(solution, other, float(share) * solution + float(1 - share) * other)


def choose_bars(search: Search, share: Fraction) -> list[Bar]:
    """Every input if they are few, and otherwise some of each kind."""
    compiled, plan = parts_of(search)
    problem, start, states = compiled.problem, plan.start, search.states
    wanted = min(int(share * states), max(3, int(share * _MOST_BARS)))
    if states <= _MOST_BARS:
        codes = [start.code_at(index) for index in range(states)]
    elif 0 < share < 1 and not Sweeping().allows(compiled):
        return [Bar("", 0 <= i - 5 < wanted) for i in range(_MOST_BARS)]
    else:
        codes = [start.code_at((states - 1) * i // (_MOST_BARS - 1)) for i in range(_MOST_BARS)]
        if 0 < share < 1:
            marked = Sweeping().marked(compiled)
            others = [code for code in codes if code not in marked]
            if not others and states == 1 << problem.bits:
                others = marked.select([0], marked=False).tolist()
            codes = marked.select([marked.count * i // wanted for i in range(wanted)]).tolist()
            codes += others[: _MOST_BARS - wanted]
    return [Bar(bare_values(problem.decode(code)), problem.is_solution(code)) for code in sorted(codes)]


def _panel(axes: Axes, bars: list[Bar], now: Heights, before: Heights | None) -> None:
    def tops(state: Heights) -> list[float]:
        return [state.solution if bar.solution else state.other for bar in bars]

    places = range(len(bars))
    axes.bar(places, tops(now), 0.72, color=[SOLUTION if bar.solution else OTHER for bar in bars])
    if before is not None:
        moved = [(i, top) for i, top in enumerate(tops(before)) if top != tops(now)[i]]
        outline = {"fill": False, "edgecolor": FAINT, "linewidth": 0.6, "linestyle": ":"}
        axes.bar([i for i, _ in moved], [top for _, top in moved], 0.72, **outline)
        axes.axhline(now.mean, color=BLUE, linestyle="--", linewidth=1.1)
    axes.axhline(0, color=INK, linewidth=0.7)
    axes.spines["bottom"].set_visible(False)
    axes.tick_params(axis="x", length=0)
    axes.yaxis.set_major_formatter(lambda value, _: f"{value + 0:.2g}".replace("-", "−"))
    axes.locator_params(axis="y", nbins=5)
    axes.margins(x=0.02, y=0.08)
    axes.use_sticky_edges = False


def _name_bars(axes: Axes, bars: list[Bar], labels: list[str], upright: bool) -> None:
    axes.set_xticks(range(len(bars)), labels, rotation=0 if upright else 90, size=8)
    for label, bar in zip(axes.get_xticklabels(), bars, strict=True):
        if bar.solution:
            label.set(color=INK, weight="bold")


def draw_amplitudes(search: Search) -> Picture:
    compiled, plan = parts_of(search)
    problem, states = compiled.problem, search.states
    if not plan.start.is_even or not all(iterate.is_grover for iterate in plan.iterates):
        raise GrovercError(
            "signed bars need real amplitudes and an even start, which this search does not have",
            hint="leave out --exact and --at-least, or draw --what success",
        )
    share, words = solution_share(search)
    bars, total = choose_bars(search, share), search.iterations
    rounds = list(range(1, total + 1)) if total <= _MOST_ROWS else [1, 2, (total + 1) // 2, total]
    one_scale = total <= _MOST_ROWS
    labels = [shorten(bar.label, 20) for bar in bars]
    longest = max(map(text_width, labels))
    upright = (longest + 0.4) * len(bars) <= 35
    footnotes = ["A dotted outline is where the bar stood one step before."] if rounds else []
    if len(bars) < states:
        footnotes.append(f"{len(bars)} inputs are shown. All inputs of one colour have the same height.")
    if not one_scale:
        footnotes.append(f"{len(rounds)} of the {number(total)} iterations are shown, each on its own scale.")
    title = titled("Grover search", problem)
    subtitle = f"{words}. A bar is an amplitude, and its square is the chance of measuring that input."

    def chance(iterations: int) -> str:
        return percent(success_chance(share, [Iterate(iterations)]))

    def paint(figure: Figure) -> None:
        from matplotlib.lines import Line2D

        height = 0.7 + 1.55 * max(1, len(rounds)) + (0 if upright else 0.075 * longest)
        chart(figure, (9.6, height), title, subtitle, footnotes)
        mean = Line2D([], [], color=BLUE, linestyle="--", linewidth=1.1, label="mean")
        legend(figure, {"solution": SOLUTION, "other": OTHER}, [mean] if rounds else [])
        shape = (len(rounds), 3) if rounds else (1, 1)
        grid = figure.subplots(*shape, sharex=True, sharey="all" if one_scale else "row", squeeze=False)
        if not rounds:
            _panel(grid[0][0], bars, heights(share, states, 0), None)
            grid[0][0].set_title(f"No iterations: the start state is measured. Success: {chance(0)}", size=10)
        for done, row in zip(rounds, grid, strict=False):
            before, flipped = (heights(share, states, done - 1, flipped=flip) for flip in (False, True))
            _panel(row[0], bars, before, None)
            _panel(row[1], bars, flipped, before)
            _panel(row[2], bars, heights(share, states, done), flipped)
            row[0].set_ylabel(f"iteration {number(done)}", color=INK)
            beside = {"transform": row[2].transAxes}
            row[2].text(1.05, 0.58, "success", color=FAINT, **beside)
            row[2].text(1.05, 0.44, chance(done), size=11, weight="bold", **beside)
        figure.align_ylabels()
        for axes, heading in zip(grid[0], _COLUMNS if rounds else (), strict=False):
            axes.set_title(heading, size=10)
        for axes in grid[-1]:
            _name_bars(axes, bars, labels, upright)
            axes.set_xlabel(name_list((unknown.name for unknown in problem.unknowns), 30))

    return Picture(title, paint, search.notes)
