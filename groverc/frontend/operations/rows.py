"""A table's rows and a graph's edges: their columns, and the tuples they are in unpacking and after `in`."""

from __future__ import annotations

from groverc.frontend.hints import show, suggestion
from groverc.frontend.machine import Machine
from groverc.frontend.operations import texts
from groverc.frontend.source import Node
from groverc.frontend.values import Choice, Row, Value, column_key, describe


def is_record(value: Value) -> bool:
    """Whether this is a row of a file. A Python dictionary is a `Row` too, but keeps Python's ways."""
    return type(value) is Row and value.texts is not None


def as_tuple(m: Machine, value: Value, length: int | None) -> Value:
    """An edge with or without its weight, as the length asks; a row's cells; anything else as it is."""
    if is_record(value):
        for column in value.texts.values():
            m.text_columns.setdefault(column, m.place)
    edge = m.edges.get(id(value))
    if edge and length in (2, len(edge.cells)):
        return edge.cells[:length]
    return tuple(value.cells.values()) if is_record(value) else value


def check_targets(m: Machine, targets: list[Node], value: Value) -> None:
    """Warn if a target is named after one column, and gets another."""
    row = value.options[0] if type(value) is Choice else value
    if is_record(row) and len(targets) == len(row.cells):
        for target, title in zip(targets, row.cells, strict=True):
            if target.kind == "name" and row.columns.get(column_key(target.memo), title) != title:
                hint = f"a row unpacks in the order of the file: {', '.join(list(row.cells)[:20])}"
                m.warn(f"'{target.memo}' gets the column {show(title)}, not its namesake", m.place, hint)


def spellings(m: Machine, element: Value, sought: tuple[Value, ...]) -> list[Value]:
    """What a tuple may equal, to be found as this element of a collection."""
    cells, edge = as_tuple(m, element, len(sought)), m.edges.get(id(element))
    if is_record(element) and len(sought) == len(element.cells):
        for column in element.texts.values():
            texts.note_reading(m, column)
    if edge is None or edge.directed or len(sought) not in (2, len(edge.cells)):
        return [cells]
    mirrored = (cells[1], cells[0], *cells[2:])
    if edge.directed is False:
        return [cells, mirrored]
    if all(type(a) not in (int, str) or a == b for a, b in zip(sought, mirrored, strict=True)):
        hint = "write load(FILE, directed=False) for either order, or directed=True for this one"
        m.warn("a pair is found only in the order of the table's columns", m.place, hint)
    return [cells]


def column(m: Machine, row: Value, name: str) -> Value:
    if type(row) is Choice:
        return m.across(row, lambda option: column(m, option, name))
    if row is None:
        raise m.fault("None has no columns")
    if type(row) is not Row:
        raise m.error(f"{describe(row)} has no '.{name}': only a row's columns follow a dot")
    title = name if name in row.cells else row.columns.get(column_key(name))
    if title is not None:
        if row.texts and title in row.texts:
            texts.note_reading(m, row.texts[title])
        return row.cells[title]
    hint = suggestion(name, row.cells) or "the columns are " + ", ".join(map(show, list(row.cells)[:20]))
    raise m.error(f"the table has no column {show(name)}", hint)
