"""A picture that is painted on demand, and the look that all pictures share."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import Any, TypeAlias

from groverc.api.files import write_file
from groverc.errors import GrovercError
from groverc.plugin.sdk import import_sdk

# Matplotlib's classes, which are imported only on use.
Figure: TypeAlias = Any
Axes: TypeAlias = Any

INK, FAINT, RULE, BLUE = "#1f2933", "#5b6773", "#d5dbe1", "#1a66b8"
MONO = "monospace"
MARGIN = 0.2
"""In inches, like every length in this package."""
HEADING = 0.75
LINE = 0.19

_FORMATS = ("svg", "png")
_DPI = 150
_CSS_DPI = 96
_STYLE = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.monospace": ["DejaVu Sans Mono", "Menlo", "Consolas"],
    "text.parse_math": False,  # a user's $ is a dollar
    "text.color": INK,
    "axes.edgecolor": RULE,
    "axes.labelcolor": FAINT,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#edf0f3",
    "xtick.color": RULE,
    "ytick.color": RULE,
    "xtick.labelcolor": FAINT,
    "ytick.labelcolor": FAINT,
    "legend.frameon": False,
    "svg.fonttype": "none",  # text stays text, and the viewer finds the glyphs
    "svg.hashsalt": "groverc",  # element ids are otherwise random
}


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for. Raises if there is none, or nothing to draw it with."""
    suffix = PurePath(path).suffix.lower().removeprefix(".")
    if suffix not in _FORMATS:
        raise GrovercError(f"cannot tell what to write to {os.fspath(path)}", hint="end it in .svg or .png")
    import_sdk("matplotlib", "plot")
    return suffix


class Picture:
    """Made by `groverc.draw`. `notes` say what groverc chose or assumed on the way."""

    def __init__(self, title: str, paint: Callable[[Figure], None], notes: tuple[str, ...] = ()) -> None:
        import_sdk("matplotlib", "plot")
        self._title, self._paint, self.notes = title, paint, notes

    def __repr__(self) -> str:
        return f"<Picture: {self._title}>"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write SVG or PNG, by the suffix. The file is replaced in one step, and only on success."""
        write_file(os.fspath(path), self.to_bytes(format_of(path)))

    def to_bytes(self, format: str = "svg") -> bytes:
        if format not in _FORMATS:
            raise GrovercError(f"a picture is svg or png, not {format!r}")
        data, complete = self._render(format)
        note = "the font of a PNG lacks some of these characters; an SVG shows them"
        if format == "png" and not complete and note not in self.notes:
            self.notes += (note,)
        return data

    def _render(self, format: str) -> tuple[bytes, bool]:
        """The bytes, which no matplotlibrc affects, and whether the font had every character."""
        import matplotlib.figure
        import matplotlib.style

        buffer = io.BytesIO()
        metadata = dict.fromkeys(["Software"] if format == "png" else ["Date", "Creator", "Format", "Type"])
        with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            figure = matplotlib.figure.Figure()
            self._paint(figure)
            figure.savefig(buffer, format=format, dpi=_DPI, metadata=metadata)
        others = [warning for warning in caught if "missing from" not in str(warning.message)]
        for warning in others:
            warnings.warn(warning.message, stacklevel=3)
        return buffer.getvalue(), len(others) == len(caught)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """PNG where it will do, because Jupyter hides the SVG of a notebook that is not yet trusted."""
        data, complete = self._render("png")
        if not complete:
            return {"image/svg+xml": self.to_bytes("svg").decode()}, {}
        image, small = import_sdk("PIL.Image", "plot").open(io.BytesIO(data)), io.BytesIO()
        image.convert("RGB").quantize(128, method=1).save(small, "png", optimize=True)
        return {"image/png": small.getvalue()}, {"image/png": {"width": image.width * _CSS_DPI // _DPI}}


def frame(
    figure: Figure, size: tuple[float, float], title: str, subtitle: str, footnotes: Sequence[str] = ()
) -> tuple[float, float, float, float]:
    """Make room for a drawing of this size between the titles and the footnotes. Returns its rectangle."""
    below = LINE * len(footnotes) + MARGIN * 0.6
    width, height = size[0], size[1] + HEADING + below
    figure.set_size_inches(width, height)

    def write(up: float, text: str, **style: Any) -> None:
        figure.text(MARGIN / width, up / height, text, **style)

    write(height - 0.34, title, size=13, weight="bold")
    write(height - 0.57, subtitle, color=FAINT, size=9.5)
    for i, footnote in enumerate(reversed(footnotes)):
        write(MARGIN * 0.8 + LINE * i, footnote, color=FAINT, size=8.5)
    return 0, below / height, 1, size[1] / height


def chart(
    figure: Figure, size: tuple[float, float], title: str, subtitle: str, footnotes: Sequence[str] = ()
) -> None:
    """A `frame` in which Matplotlib lays out the axes."""
    _, bottom, _, height = frame(figure, size, title, subtitle, footnotes)
    inset = (MARGIN - 0.06) / size[0]
    figure.set_layout_engine("constrained", rect=(inset, bottom, 1 - 2 * inset, height), w_pad=0.06)


def legend(figure: Figure, entries: dict[str, str], lines: Sequence[Any] = ()) -> None:
    """Level with the title: a patch for each colour, and then any lines."""
    from matplotlib.patches import Patch

    handles = [*(Patch(color=colour, label=label) for label, colour in entries.items()), *lines]
    width, height = figure.get_size_inches()
    figure.legend(
        handles=handles,
        loc="upper right",
        bbox_to_anchor=(1 - 0.1 / width, 1 - 0.1 / height),
        ncols=len(handles),
        handlelength=1.4,
        handletextpad=0.5,
        columnspacing=1.2,
    ).set_in_layout(False)
