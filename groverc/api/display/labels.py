"""Users' names and values as labels of bounded length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import PurePath
from typing import Any

from groverc.api.display.text import show, text_width
from groverc.logic.problem import Problem
from groverc.plugin.text import one_line


def _fitting(letters: Iterable[str], cells: int) -> str:
    kept = []
    for letter in letters:
        cells -= max(1, text_width(letter))
        if cells < 0:
            break
        kept.append(letter)
    return "".join(kept)


def shorten(text: str, cells: int) -> str:
    """One printable line. The cut is in the middle, since an index or a suffix often tells names apart."""
    text = one_line(text)
    if _fitting(text, cells) == text:
        return text
    tail = cells // 3
    return f"{_fitting(text, cells - tail - 1)}…{_fitting(reversed(text), tail)[::-1]}"


def problem_name(problem: Problem) -> str:
    """Without its folder, so that a picture does not depend on where it was drawn."""
    return shorten(PurePath(problem.name).name, 32)


def titled(title: str, problem: Problem) -> str:
    """A text given directly has only a stand-in for a name, such as <text>."""
    return title if problem.name.startswith("<") else f"{title} of {problem_name(problem)}"


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, Mapping):
        yield from list(value.values())[:1]
    elif isinstance(value, list | tuple):
        for part in value:
            yield from _leaves(part)
    else:
        yield value


def bare_values(values: Mapping[str, Any]) -> str:
    """The values without their names: bools run together, and a row goes by its first cell."""
    leaves = list(_leaves(list(values.values())))
    gap = "" if all(isinstance(leaf, bool) for leaf in leaves) else ", "
    return gap.join(leaf if isinstance(leaf, str) else show(leaf) for leaf in leaves)


def name_list(names: Iterable[str], cells: int) -> str:
    short = [shorten(name, 16) for name in names]
    if len(short) > 3 and text_width(", ".join(short)) > cells:
        short = [*short[:2], "…", short[-1]]
    return shorten(", ".join(short), cells)


def _brief(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(
            shorten(cell if isinstance(cell, str) else show(cell), 24) for cell in value.values()
        )
    return show(value)


def value_labels(rows: list[dict[str, Any]], cells: int) -> tuple[list[str], str]:
    """A label for each row, and the names to put beside them if the labels had no room for those."""
    named = ["  ".join(f"{shorten(name, 16)}={_brief(value)}" for name, value in row.items()) for row in rows]
    if all(text_width(label) <= cells for label in named) or not rows:
        return named, ""
    bare = [_brief(*row.values()) if len(row) == 1 else "" for row in rows]
    if not all(0 < len(label) <= cells for label in bare):
        bare = [bare_values(row) for row in rows]
    return [shorten(label, cells) for label in bare], name_list(rows[0], cells)
