"""Paints wires, and sections of symbols on them. It knows nothing of what they mean."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from groverc.api.display.text import text_width
from groverc.view.picture import BLUE, FAINT, INK, MARGIN, MONO, Axes, Figure, frame

_COLUMN, _PAD, _GAP = 0.27, 0.08, 0.06
_LETTER = 0.076
"""The width of a letter of a label."""
_DOTS = {
    "1": {"marker": "o", "markersize": 5.5, "markerfacecolor": INK},
    "0": {"marker": "o", "markersize": 5.5, "markerfacecolor": "white"},
    "read": {"marker": "D", "markersize": 5.5, "markerfacecolor": BLUE, "markeredgecolor": BLUE},
    "flip": {"marker": "o", "markersize": 10, "markerfacecolor": "white"},
}

Symbol = dict[int, str]
"""One gate: for each row that it touches, a key of `_DOTS` or the text of a small box."""


class Wire(NamedTuple):
    name: str
    ancilla: bool = False
    bundle: int = 1
    """How many qubits it stands for."""


class Fold(NamedTuple):
    """A box over the first rows, which stands for many gates."""

    rows: int
    lines: Sequence[str]


@dataclass(frozen=True)
class Section:
    name: str
    colour: str
    content: list[list[Symbol]] | Fold
    """Columns of symbols, or one box."""

    @property
    def width(self) -> float:
        if isinstance(self.content, Fold):
            inner = _LETTER * max(map(len, self.content.lines)) + 0.2
        else:
            inner = _COLUMN * len(self.content)
        return max(inner + 2 * _PAD, _LETTER * len(self.name) + 0.16)


def pack(symbols: Sequence[Symbol]) -> list[list[Symbol]]:
    """Each symbol goes in the first column after all those whose rows it crosses."""
    columns: list[list[Symbol]] = []
    free: dict[int, int] = {}
    for symbol in symbols:
        rows = range(min(symbol), max(symbol) + 1)
        column = max(free.get(row, 0) for row in rows)
        if column == len(columns):
            columns.append([])
        columns[column].append(symbol)
        free.update(dict.fromkeys(rows, column + 1))
    return columns


class _Painter:
    """Draws in inches. Row r is at height r * pitch, counted downwards."""

    def __init__(self, axes: Axes, pitch: float) -> None:
        self.axes, self.pitch = axes, pitch
        self.strokes: list[tuple[float, float, float, float]] = []
        self.dots: dict[str, list[tuple[float, float]]] = {kind: [] for kind in _DOTS}

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        self.axes.text(x, y, text, **{"ha": "center", "va": "center_baseline", "zorder": 6, **style})

    def box(self, x: float, top: float, width: float, height: float, **style: Any) -> None:
        from matplotlib.patches import Rectangle

        look = {"facecolor": "white", "edgecolor": INK, "linewidth": 0.8, "zorder": 5, **style}
        self.axes.add_patch(Rectangle((x - width / 2, top), width, height, **look))

    def symbol(self, x: float, symbol: Symbol) -> None:
        self.strokes.append((x, min(symbol) * self.pitch, x, max(symbol) * self.pitch))
        for row, kind in symbol.items():
            y = row * self.pitch
            if kind in _DOTS:
                self.dots[kind].append((x, y))
            else:
                self.box(x, y - 0.105, 0.23, 0.21)
                self.text(x, y, kind, size=8.5 if len(kind) < 3 else 7)

    def section(self, left: float, section: Section, rows: int) -> None:
        middle, content = left + section.width / 2, section.content
        top = -self.pitch / 2 - 0.27
        band = {"facecolor": section.colour, "linewidth": 0, "zorder": 0}
        self.box(middle, top, section.width, (rows - 0.5) * self.pitch + 0.05 - top, **band)
        self.text(middle, top + 0.14, section.name)
        if isinstance(content, Fold):
            height = (content.rows - 0.2) * self.pitch
            self.box(middle, -0.4 * self.pitch, section.width - 2 * _PAD, height)
            for i, line in enumerate(content.lines):
                down = (i - (len(content.lines) - 1) / 2) * 0.17
                self.text(middle, height / 2 - 0.4 * self.pitch + down, line, size=8.5)
            return
        for i, column in enumerate(content):
            for symbol in column:
                self.symbol(middle + (i - (len(content) - 1) / 2) * _COLUMN, symbol)

    def wire(self, row: int, wire: Wire, left: float, right: float) -> None:
        y, colour = row * self.pitch, FAINT if wire.ancilla else INK
        self.axes.plot(
            [left, right], [y, y], color=colour, linewidth=0.7 if wire.bundle == 1 else 1.8, zorder=1
        )
        self.text(left - 0.07, y, wire.name, ha="right", family=MONO, color=colour)
        if wire.bundle > 1:
            self.strokes.append((left + 0.15, y + 0.06, left + 0.23, y - 0.06))
            self.text(left + 0.19, y - 0.14, str(wire.bundle), size=7.5, color=FAINT)

    def bracket(self, left: float, right: float, level: int, text: str) -> None:
        y = -self.pitch / 2 - 0.39 - 0.24 * level
        self.axes.plot([left, left, right, right], [y + 0.07, y, y, y + 0.07], color=FAINT, linewidth=0.8)
        self.text((left + right) / 2, y, text, bbox={"facecolor": "white", "linewidth": 0, "pad": 2})

    def finish(self) -> None:
        """One artist for each kind of mark keeps an SVG small."""
        gap = float("nan")
        xs = [x for x0, _, x1, _ in self.strokes for x in (x0, x1, gap)]
        ys = [y for _, y0, _, y1 in self.strokes for y in (y0, y1, gap)]
        self.axes.plot(xs, ys, color=INK, linewidth=0.9, zorder=2)
        cross = ({"marker": "+", "markersize": 10}, self.dots["flip"])
        for style, points in [*((_DOTS[kind], points) for kind, points in self.dots.items()), cross]:
            if points:
                look = {"linestyle": "", "color": INK, "markeredgewidth": 0.9, "zorder": 3, **style}
                self.axes.plot(*zip(*points, strict=True), **look)


@dataclass(frozen=True)
class Diagram:
    title: str
    subtitle: str
    wires: list[Wire]
    sections: list[Section]
    brackets: list[tuple[int, int, str]]
    """The first and last section under each, innermost first."""
    footnotes: list[str]

    def paint(self, figure: Figure) -> None:
        rows, bundled = len(self.wires), any(wire.bundle > 1 for wire in self.wires)
        folds = [section.content for section in self.sections if isinstance(section.content, Fold)]
        tall = [(0.17 * len(fold.lines) + 0.12) / (fold.rows - 0.2) for fold in folds]
        pitch = max([0.36 if bundled else 0.28, *tall])
        start = MARGIN + 0.07 + _LETTER * max(text_width(wire.name) for wire in self.wires)
        lefts = [start + (0.42 if bundled else 0.08)]
        for section in self.sections:
            lefts.append(lefts[-1] + section.width + _GAP)
        prose = [0.064 * text_width(line) for line in self.footnotes]
        prose += [0.072 * text_width(self.subtitle), 0.12 * text_width(self.title)]
        width = max(lefts[-1], MARGIN + max(prose)) + MARGIN
        above = 0.42 + 0.24 * len(self.brackets)
        height = above + rows * pitch
        axes = figure.add_axes(
            frame(figure, (width, height + 0.05), self.title, self.subtitle, self.footnotes)
        )
        top = -pitch / 2 - above + 0.12
        axes.set(xlim=(0, width), ylim=(top + height + 0.05, top))
        axes.set_axis_off()
        painter = _Painter(axes, pitch)
        for row, wire in enumerate(self.wires):
            painter.wire(row, wire, start, lefts[-1] - _GAP - self.sections[-1].width / 2)
        for left, section in zip(lefts, self.sections, strict=False):
            painter.section(left, section, rows)
        for level, (first, last, text) in enumerate(self.brackets):
            painter.bracket(lefts[first], lefts[last + 1] - _GAP, level, text)
        painter.finish()
