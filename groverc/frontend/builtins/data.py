"""The functions with which a program reads files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from groverc.errors import Diagnostic, GrovercError
from groverc.frontend.machine import Machine
from groverc.frontend.operations import texts
from groverc.frontend.operations.numeric.amounts import register
from groverc.frontend.operations.numeric.spellings import Style
from groverc.frontend.readers import edges, files, formats
from groverc.frontend.readers.netlists.netlist import Group
from groverc.frontend.scalars import NUMBERS, integer, word_of
from groverc.frontend.values import Builtin, Edge, Row, Value, column_key, describe
from groverc.logic.word import from_bits

_NOT_DATA = "read a netlist with circuit(), and a CNF, WCNF or OPB file as the problem itself"


def _read(m: Machine, name: Value) -> tuple[str, bytes]:
    if type(name) is not str:
        raise m.error(f"the name of a file must be a constant string, not {describe(name)}")
    if m.folder is None:
        raise m.error(
            "a text that comes from no file reads no files", "name a folder, as in parse(text, folder='.')"
        )
    path = m.folder / name
    try:
        data = files.unpacked(
            files.read(path, m.limits, (*formats.DATA_SUFFIXES, ".txt")), str(path), m.limits
        )
    except GrovercError as error:
        cause = error.diagnostic
        raise type(error)(f"cannot read {name!r}: {cause.message}", m.place, cause.hint) from None
    m.spend(200 + len(data) // 4)
    return str(path), data


def load(
    m: Machine,
    name: Value,
    /,
    *,
    encoding: Value = None,
    separator: Value = None,
    header: Value = None,
    directed: Value = None,
    decimal: Value = None,
    dayfirst: Value = None,
) -> Value:
    """The edges of a graph, or the rows of a CSV file."""
    if not all(option is None or type(option) is bool for option in (header, directed)):
        raise m.error("'header' and 'directed' must be True or False")
    if not all(option is None or type(option) is str for option in (encoding, separator)):
        raise m.error("the encoding and the separator must be constant strings")
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise m.error("the separator must be one character, and no quote or line break")
    if decimal not in (None, ".", ",") or not (dayfirst is None or type(dayfirst) is bool):
        raise m.error("'decimal' must be \".\" or \",\", and 'dayfirst' True or False")
    path, data = _read(m, name)
    text = files.unfenced(files.decode(data, path, encoding))
    m.spend(20 * text.count("\n") + 2 * sum(map(text.count, ",;\t|")))
    likely = [each for each in (formats.by_content(text), formats.by_suffix(path)) if each]
    for each in likely:
        if each.graph:
            return _graph(m, each.graph(text, path), path, bool(directed))
    # An edge list starts as a Bristol netlist does.
    if any((each.problem or each.netlist) and each is not formats.BRISTOL for each in likely):
        raise m.error(f"{name!r} is not a table or a graph", _NOT_DATA)
    if separator is None and (listed := edges.read_edges(text, path, header)):
        return _graph(m, listed, path, directed)
    is_table = separator is not None or formats.by_suffix(path) is formats.TABLE
    other = None if is_table else formats.last_resort(text, path)
    if other and other is not formats.WCNF:  # a row of numbers may well end in 0
        raise m.error(f"{name!r} is {other.title}, not a table or a graph", _NOT_DATA)
    return _table(m, text, path, separator, header, directed, Style(decimal, dayfirst))


def _pass_on(m: Machine, warnings: Iterable[Diagnostic]) -> None:
    m.warnings |= {warning.place: warning for warning in warnings if warning.place}


def _graph(m: Machine, listed: list[edges.Listed], path: str, directed: bool | None) -> Value:
    if not directed:
        listed, repeat = edges.each_once(listed, path)
        if repeat and directed is None:
            _pass_on(m, [repeat])
    pairs = [(cells[0], cells[1]) for cells in listed]
    m.edges |= {
        id(pair): Edge(pair, cells, bool(directed)) for pair, cells in zip(pairs, listed, strict=True)
    }
    return m.new_list(pairs)


def _table(
    m: Machine,
    text: str,
    path: str,
    separator: str | None,
    header: bool | None,
    directed: bool | None,
    style: Style,
) -> Value:
    from groverc.frontend.readers.table import read_table

    found = read_table(text, path, separator, header, m.words, style)
    _pass_on(m, found.warnings)
    titles = list(found.columns)
    contents: dict[str, list[Value]] = dict(found.columns)
    for title, column in found.texts.items():
        m.spend(10 * len(column.meanings))
        contents[title] = register(m, column, contents[title])
    records = list(zip(*contents.values(), strict=True))
    rows: list[Value] = list(records)
    if header is False:
        for column in found.texts.values():
            texts.note_reading(m, column)
    else:
        columns = {column_key(title): title for title in titles}
        rows = [Row(dict(zip(titles, record, strict=True)), columns, found.texts) for record in records]
    if directed is not None and len(titles) < 2:
        raise m.error(
            "an edge needs two columns, and this table has one", "name the separator, as in separator=' '"
        )
    ends = edges.end_columns(titles)
    if ends or directed is not None:
        first, is_undirected = ends or (0, False)
        listed = [record[first : first + 2] if first else record for record in records]
        pairs = {cells[:2] for cells in listed}
        if directed is None and is_undirected:
            directed = False
        elif directed is None and all(pair[::-1] in pairs for pair in pairs):
            directed = True  # the file lists both orders itself
        m.edges |= {id(row): Edge(row, cells, directed) for row, cells in zip(rows, listed, strict=True)}
    return m.new_list(rows)


def circuit(m: Machine, name: Value, /) -> Value:
    """A netlist as a function from one integer per input group to one per output group."""
    if type(name) is str and name in m.circuits:
        return m.circuits[name]
    path, data = _read(m, name)
    grouped = formats.read_netlist(data, path, m.limits)
    m.spend(grouped.steps)
    _pass_on(m, grouped.warnings)
    wires = sorted(wire for group in grouped.inputs for wire in group.wires)
    by_wire = replace(grouped, inputs=[Group(f"i{i}", [wire]) for i, wire in enumerate(wires)])

    def run(m: Machine, /, *arguments: Value) -> Value:
        netlist = by_wire if len(arguments) == len(by_wire.inputs) > len(grouped.inputs) else grouped
        if len(arguments) != len(netlist.inputs):
            groups = ", ".join(f"{group.name} ({len(group.wires)} bits)" for group in netlist.inputs[:8])
            raise m.fault(
                f"the circuit takes {len(netlist.inputs)} arguments, not {len(arguments)}",
                f"its inputs are {groups}",
            )
        bits = []
        for argument, group in zip(arguments, netlist.inputs, strict=True):
            if type(argument) not in NUMBERS:
                raise m.fault(f"a circuit takes integers, not {describe(argument)}")
            if isinstance(argument, int) and argument.bit_length() > len(group.wires):
                m.warn(
                    f"the input '{group.name}' has {len(group.wires)} bits, so the higher ones are dropped",
                    m.place,
                )
            bits.append(m.maths.bits(word_of(argument), len(group.wires)))
        m.spend(
            4 * len(netlist.gates) + 2 * sum(len(group.wires) for group in netlist.inputs + netlist.outputs)
        )
        results = tuple(integer(from_bits(group)) for group in netlist.instantiate(m.graph, bits))
        return results[0] if len(results) == 1 else results

    m.circuits[name] = Builtin(Path(name).name, run)
    return m.circuits[name]
