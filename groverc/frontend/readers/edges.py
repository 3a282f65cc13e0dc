"""Edge lists: two vertex numbers on each line, and perhaps a weight."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groverc.errors import Diagnostic, GrovercError, Place
from groverc.frontend.readers.lines import Lines
from groverc.frontend.values import column_key

Listed = tuple[int | str, ...]
"""The two ends of an edge, and its weight if it has one."""

_ENDS = re.compile(r"source target|fromnodeid tonodeid|u v|(node|vertex|v|n|end|id)_?(1 \1_?2|a \1_?b)")
_ARROWS = re.compile(r"from(_?[a-z]*) to\1|src (dst|dest)|(source|origin) dest(ination)?|a b|i j|head tail")
# NetworkX writes an edge's attributes after it, as a dictionary.
_EDGE = re.compile(r"([0-9]{1,18})\s+([0-9]{1,18})(?:\s+(?:([-+.0-9eE]+)|\{(.*)\}))?")
_WEIGHT = re.compile(r"'weight': ([^,]+)")


def weight(written: str) -> int | str:
    """As in a table, what is no whole number is text."""
    whole = re.fullmatch(r"([-+]?[0-9]{1,4000})(\.0*)?", written)
    return int(whole[1]) if whole else written


def end_columns(titles: Sequence[str]) -> tuple[int, bool] | None:
    """Where two neighbouring titles name the ends of an edge, and whether they are sure to mean no arrow."""
    keys = [column_key(title.lstrip("#")) for title in titles]
    for i in range(len(keys) - 1):
        for pair in (f"{keys[i]} {keys[i + 1]}", f"{keys[i + 1]} {keys[i]}"):
            if (sure := _ENDS.fullmatch(pair)) or _ARROWS.fullmatch(pair):
                return i, bool(sure)
    return None


def _edge(line: str) -> Listed | None:
    if not (match := _EDGE.fullmatch(line.partition("#")[0].strip())):
        return None
    written = match[3] or next(iter(_WEIGHT.findall(match[4] or "")), None)
    return int(match[1]), int(match[2]), *([weight(written)] if written else [])


def read_edges(text: str, name: str, header: bool | None) -> list[Listed] | None:
    """Each line's edge, with its vertices as written. None if the text is no edge list."""
    lines = Lines(text, name)
    statements = (words for words in lines if words[0][0] not in "#%")
    words = next(statements, [])
    place, first = lines.place(), _edge(lines.text)
    # Titles between tabs make a table, whose columns have names.
    if re.search(r"\S\t[^\s\d#{.+-]", "\n".join(text.split("\n", lines.number)[: lines.number])):
        return None
    is_count = len(words) == 1 and words[0].isdecimal()
    if not (first or is_count or end_columns(words) or (header and len(words) > 1)):
        return None
    edges = [first] if first and not header else []
    for _ in statements:
        if not (edge := _edge(lines.text)):
            if first and len(edges) > 1:
                hint = "for a table with spaces between its cells, write load(FILE, separator=' ')"
                raise lines.error("expected an edge, as two vertex numbers and perhaps a weight", hint=hint)
            return None
        edges.append(edge)
    if first and header is None and len(edges) > 1:
        return _without_counts(edges, place)
    return edges or None


def _without_counts(edges: list[Listed], place: Place) -> list[Listed]:
    """Many lists start with the numbers of vertices and of edges, which look like one more edge."""
    first, *rest = edges
    if [edge[i : i + 1] for i, edge in enumerate(edges[:4])] == [(0,)] * 3:
        hint = "for a matrix, write load(FILE, separator=' ', header=False); for edges, header=False alone"
        raise GrovercError("this may be an adjacency matrix, or three edges with weights", place, hint)
    highest = max(int(end) for edge in rest for end in edge[:2])
    if first[-1] != len(rest) or int(first[0]) < highest or len(set(first[:-1])) > 1:
        return edges
    if all(len(edge) != len(first) for edge in rest):
        return rest
    hint = "write load(FILE, header=True) to skip it, or header=False to keep it"
    raise GrovercError("this line may be an edge, or the numbers of vertices and edges", place, hint)


def each_once(edges: list[Listed], name: str) -> tuple[list[Listed], Diagnostic | None]:
    """Each edge as it is first listed, and a warning if the repeats are more than a mirror image."""
    kept: dict[frozenset[int | str], Listed] = {}
    for edge in edges:
        kept.setdefault(frozenset(edge[:2]), edge)
    listed = set(edges)
    mirrored = {(*edge[1::-1], *edge[2:]) for edge in kept.values()} | {*kept.values()}
    if len(kept) == len(edges) or (listed == mirrored and len(listed) == len(edges)):
        return list(kept.values()), None
    u, v, *_ = next(edge for edge in edges if kept[frozenset(edge[:2])] is not edge)
    message = f"the edge between {u} and {v} is listed again, and only the first counts"
    hint = "write load(FILE, directed=True) to keep every line, or directed=False if that is meant"
    return list(kept.values()), Diagnostic(message, Place(name), hint, "warning")
