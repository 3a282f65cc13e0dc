"""The cost of the oracle over the qubits that it may use."""

from __future__ import annotations

from groverc.api.display.labels import titled
from groverc.api.display.markup import SOLUTION
from groverc.api.estimating import tradeoff_notes
from groverc.compiler.compiled import Compiled
from groverc.compiler.disclosure import TABLE_NOTE
from groverc.search.algorithms.typical import has_only_a_goal, typical_search
from groverc.synth.cost_model import T_PER_ROTATION
from groverc.view.picture import BLUE, INK, Figure, Picture, chart
from groverc.wording import amount, number

_AXES = {"cx": "CX gates", "t": "T gates", "depth": "layers of two-qubit gates"}
_UNITS = {"cx": "CX", "t": "T", "depth": "layers"}
_WIDE_RANGE = 20
"""Past this ratio between its ends, an axis is logarithmic."""


def draw_tradeoff(compiled: Compiled) -> Picture:
    notes = (TABLE_NOTE,) * (compiled.options.method == "table") + tradeoff_notes(compiled)
    if has_only_a_goal(compiled.problem):
        typical = typical_search(compiled.problem)
        compiled, notes = Compiled(typical.problem, compiled.options), (*notes, typical.note)
    points, measure = compiled.tradeoff(), compiled.options.measure
    ranks_rotations = measure == "t" and any(point.rotations for point in points)
    widths = [point.qubits for point in points]
    costs = [getattr(x, measure) + ranks_rotations * T_PER_ROTATION * x.rotations for x in points]
    title = titled("Trade-off", compiled.problem)
    subtitle = f"{amount(compiled.problem.bits, 'input qubit')}. " + (
        "Each dot is the oracle that --max-qubits gives at its width."
        if len(points) > 1
        else "One oracle is both the narrowest and the cheapest."
    )
    footnotes = [f"A rotation counts as {T_PER_ROTATION} T gates."] * ranks_rotations

    def paint(figure: Figure) -> None:
        from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

        chart(figure, (7.6, 3.5), title, subtitle, footnotes)
        axes = figure.subplots()
        # A budget between two dots gets the narrower, so the line is a staircase.
        axes.plot(widths, costs, color=BLUE, drawstyle="steps-post", linewidth=1.2, marker="o", markersize=4)
        for end in sorted({0, len(points) - 1}):
            label = f"{amount(widths[end], 'qubit')}, {number(costs[end])} {_UNITS[measure]}"
            offset, side = ((4, -17), "right") if end else ((-4, 9), "left")
            at = widths[end], costs[end]
            axes.plot(*at, "o", color=SOLUTION, markersize=8)
            axes.annotate(label, at, offset, textcoords="offset points", ha=side, color=INK, weight="bold")
        if widths[-1] > _WIDE_RANGE * widths[0]:
            axes.set_xscale("log")
        else:
            room = max(1, (widths[-1] - widths[0]) / 25)
            axes.set_xlim(widths[0] - room, widths[-1] + room)
        if costs[0] > _WIDE_RANGE * costs[-1] > 0:
            axes.set_yscale("log")
            axes.margins(y=0.14)
        else:
            top = max(costs[0], 1)
            axes.set_ylim(min(0, costs[-1] - 0.13 * top), 1.13 * top)
        for axis in (axes.xaxis, axes.yaxis):
            is_log = axis.get_scale() == "log"
            even = MaxNLocator(8, integer=True, steps=[1, 2, 5, 10])
            axis.set_major_locator(LogLocator(subs=(1, 3)) if is_log else even)
            axis.set_major_formatter("{x:,.0f}")
            axis.set_minor_formatter(NullFormatter())
        axes.set_xlabel("qubits")
        axes.set_ylabel(f"{_AXES[measure]} in the oracle")
        axes.grid(axis="y")

    return Picture(title, paint, notes)
