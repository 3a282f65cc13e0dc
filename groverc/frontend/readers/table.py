"""CSV files, as people and spreadsheets save them."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import dropwhile, islice

from groverc.errors import Diagnostic, GrovercError, Place
from groverc.frontend.hints import counted, show
from groverc.frontend.operations.numeric import spellings
from groverc.frontend.operations.numeric.spellings import Style
from groverc.frontend.operations.texts import compare_hint, is_yes_or_no, says_no
from groverc.frontend.readers.headers import DATE, NUMBER, header_may_be_data, header_may_go_on
from groverc.frontend.source import place_in_line
from groverc.frontend.values import TextColumn, column_key

Record = tuple[int, list[str]]
"""A line number, and the trimmed cells of the row that starts there."""

_SEPARATORS = ",;\t|"
_SAMPLE = 200  # rows that decide on the separator and the header
# A leading zero or plus sign is kept, as text: it marks a phone number or a code.
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,3999})(\.00?)?")
_TO_ASCII = str.maketrans("０１２３４５６７８９－−．，／\xa0\u202f", "0123456789--.,/  ")
_CODE = re.compile(r"0[0-9]|\+")
_RULE = re.compile(r":?-{3,}:?|:-+:?|-+:|={3,}")
_NO_HEADER = "write load(FILE, header=False) if no row names the columns"


@dataclass(frozen=True)
class Table:
    columns: dict[str, list[int] | list[str]]
    texts: dict[str, TextColumn]
    warnings: list[Diagnostic]


def _place(text: str, name: str, line: int) -> Place:
    quoted = next(islice(io.StringIO(text, newline="\n"), line - 1, None), "")
    return place_in_line(name, line, quoted.rstrip())


def _records(text: str, name: str, separator: str, most: int | None = None) -> list[Record]:
    """The rows that are not empty."""
    if '" ' in text:
        # The strict reader, which notices an unclosed quote, allows no padding after a closed one.
        mark = re.escape(separator)
        cell = rf'("(?:[^"]|"")*+")(?: ++(?={mark}|$))?|[^"{mark}\n ][^{mark}\n]*+'
        text = re.sub(cell, lambda match: match[1] or match[0], text, flags=re.MULTILINE)
    reader = csv.reader(
        io.StringIO(text, newline="\n"), delimiter=separator, skipinitialspace=True, strict=True
    )
    records: list[Record] = []
    line = 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                records.append((line, cells))
            if len(records) == most:
                break
            line = reader.line_num + 1
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quote is not closed, or text follows it"
        hint = 'put a cell that holds quotes in quotes, and double those inside it: "5"" disk"'
        raise GrovercError(f"in this row {cause}", _place(text, name, line), hint) from None
    return records


def _usual_width(records: list[Record]) -> tuple[int, int]:
    """The commonest number of cells above one, and how many rows have it; (1, 0) if none has more."""
    widths = Counter(len(cells) for _, cells in records if len(cells) > 1)
    return max(widths.items(), key=lambda item: (item[1], item[0]), default=(1, 0))


def _separator(text: str, name: str) -> str:
    """The one that splits the most rows alike."""
    scores = {}
    for candidate in _SEPARATORS:
        try:
            sample = _records(text[: 1 << 20], name, candidate, _SAMPLE) if candidate in text else []
        except GrovercError:
            continue
        width, rows = _usual_width(sample)
        if any(_filled(cells) > 1 for _, cells in sample):
            scores[candidate] = (rows, width)
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    if len(ranked) > 1 and scores[ranked[0]] == scores[ranked[1]]:
        message = f"the columns may be separated by {ranked[0]!r} or by {ranked[1]!r}"
        raise GrovercError(message, Place(name), f"say which, as in load(FILE, separator={ranked[1]!r})")
    return ranked[0] if ranked else max(_SEPARATORS, key=text.partition("\n")[0].count)


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


class _Reading:
    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name

    def refusal(self, message: str, line: int, hint: str) -> GrovercError:
        return GrovercError(message, _place(self.text, self.name, line), hint)

    def warning(self, message: str, line: int, hint: str) -> Diagnostic:
        return Diagnostic(message, _place(self.text, self.name, line), hint, "warning")

    def header_position(self, records: list[Record]) -> int:
        """How many rows are titles or comments."""
        head = records[:_SAMPLE]
        if any(_filled(cells) > 1 for _, cells in head):
            return next(i for i, (_, cells) in enumerate(head) if _filled(cells) > 1)
        # With one column, only a comment mark or a gap sets a title apart.
        start = next((i for i, (_, cells) in enumerate(head) if not re.match(r"#.", cells[0])), 0)
        gaps = [i for i in range(start + 1, len(head)) if head[i][0] > head[i - 1][0] + 1]
        if len(gaps) != 1 or gaps[0] > start + 3 or _INTEGER.fullmatch(head[gaps[0]][1][0]):
            return start
        below = [cells[0] for _, cells in head[gaps[0] + 1 :]]
        if below and all(map(_INTEGER.fullmatch, below)):
            return gaps[0]
        message = "this row may be the header under a title, or a value under the header"
        raise self.refusal(message, head[gaps[0]][0], "remove the title, or else the empty line")

    def named_columns(self, line: int, header: list[str], body: list[Record]) -> dict[str, int]:
        """The position of each column, once every row is seen to fit the header."""
        named = [i for i, title in enumerate(header) if title]
        for at, cells in body:
            if len(cells) <= named[-1] or any(cells[len(header) :]):
                count = counted(len(cells), "cell")
                hint = "quote a cell that holds the separator; remove notes above and below the table"
                raise self.refusal(
                    f"this row has {count}, but the header on line {line} has {len(header)}", at, hint
                )
            if cells == header:
                raise self.refusal(f"this row repeats the header on line {line}", at, "remove it")
            if len(named) < len(header) and any(
                cell and not title for cell, title in zip(cells[1:], header[1:], strict=False)
            ):
                message = f"this row has a cell in a column that line {line} gives no name"
                raise self.refusal(message, at, "name every column; remove notes above the table")
        for key, times in Counter(column_key(header[i]) for i in named).items():
            if times > 1:
                raise self.refusal(
                    f"{times} columns are named {key!r}", line, "give each column a name of its own"
                )
        # pandas writes its index as a first column without a name.
        unnamed = {"": 0} if not header[0] and any(cells[0] for _, cells in body) else {}
        return unnamed | {header[i]: i for i in named}

    def numbered_columns(self, body: list[Record]) -> dict[str, int]:
        """The same, with no header: each column that has a cell is named by its number."""
        used = sorted({i for _, cells in body for i, cell in enumerate(cells) if cell})
        for at, cells in body:
            if len(cells) <= used[-1]:
                message = f"this row has {counted(len(cells), 'cell')}, but another has {used[-1] + 1}"
                raise self.refusal(message, at, "remove notes above and below the table")
        return {str(i + 1): i for i in range(used[0], used[-1] + 1)}

    def refuse_numbers(self, line: int, header: list[str], titled: bool) -> None:
        if any(map(_INTEGER.fullmatch, header if titled else [next(filter(None, header))])):
            hint = (
                f"{_NO_HEADER}, and add directed=False if the rows are edges; or header=True if this one does"
            )
            raise self.refusal("this row should be the header, but it holds a number", line, hint)


def _find_meanings(column: TextColumn, plain: dict[str, str], places: dict[str, str], style: Style) -> None:
    """Read the cells that are not empty as dates or as amounts. `plain` has them in ASCII digits."""
    found: Sequence[Mapping[str, Fraction | date]] = spellings.readings(plain.values(), style.dates)
    column.holds_dates = bool(found)
    if not found and not all(map(_INTEGER.fullmatch, plain.values())):
        found = spellings.readings(plain.values(), style.amounts)
        if found and len(set(map(spellings.currency, plain.values())) - {None}) > 1:
            column.doubt, column.fix = "it holds several currencies", "convert them to one"
            return
    if not found:
        return
    column.meanings = {cell: found[0][text] for cell, text in plain.items()}
    ways: Mapping[str, Callable[[str], object]] = style.dates if column.holds_dates else style.amounts
    column.ways = {key: way for key, way in ways.items() if None not in map(way, plain.values())}
    column.fix = (
        "write a date as '2024-01-31'" if column.holds_dates else "for its amount, apply float() to it"
    )
    if len(found) > 1:
        cell = next(cell for cell, text in plain.items() if found[0][text] != found[1][text])
        first, second = (reading[plain[cell]] for reading in found)
        one, other = (x if isinstance(x, date) else f"{float(x):.15g}" for x in (first, second))
        option = "dayfirst=True) or dayfirst=False" if column.holds_dates else 'decimal=".") or decimal=","'
        message = f"{places[cell]} holds {show(cell)}, which may be {one} or {other}"
        column.ambiguity = message, f"say which, with load(FILE, {option}"


def _odd_cell(plain: dict[str, str], style: Style) -> str:
    """The first that does not fit the way of writing numbers that most cells fit; or else the empty one."""
    misfits = [[cell for cell, text in plain.items() if way(text) is None] for way in style.amounts.values()]
    fewest = min(misfits, key=len)
    return fewest[0] if fewest else ""


def _text_column(
    title: str, cells: list[str], simplified: list[str], lines: list[str], style: Style
) -> TextColumn:
    column = TextColumn(title, frozenset(cells), says_no=says_no(cells))
    places = dict(zip(reversed(cells), reversed(lines), strict=True))
    plain = {cell: text for cell, text in zip(cells, simplified, strict=True) if cell}
    _find_meanings(column, plain, places, style)
    if column.meanings or column.doubt:
        column.has_order = True
        if "" in places and column.meanings and not column.holds_dates:
            column.doubt, column.fix = f"{places['']} has an empty cell", "it equals no number; fill it in"
        return column
    half = max(_filled(cells), 1) / 2
    numbers = [cell for cell in simplified if NUMBER.fullmatch(cell)]
    if sum(1 for cell in simplified if DATE.fullmatch(cell)) >= half:
        column.has_order = True
        column.fix = "write dates as 2024-01-31 and times as 09:30, in the file and here: those sort as text"
    elif len(numbers) >= half:
        column.has_order, column.fix = True, "for a number, write plain digits in every cell"
        if not any(map(_CODE.match, numbers)):
            odd = _odd_cell(plain, style)
            column.doubt = f"{places[odd]} holds {show(odd)}" if odd else f"{places[odd]} has an empty cell"
    elif is_yes_or_no(column.cells):
        column.fix = compare_hint(column.cells)
    return column


def read_table(
    text: str, name: str, separator: str | None, has_header: bool | None, names: Collection[str], style: Style
) -> Table:
    """A column holds integers if every cell is one, and otherwise text. `names` are the program's words."""
    text = unicodedata.normalize("NFC", text)
    if declared := re.match(r'"?sep=([^"\n])"?[^\w\n]*\n', text):  # Excel's own way to say it
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    records = _records(text, name, separator or _separator(text, name))
    reading = _Reading(text, name)
    table = Table({}, {}, [])
    if has_header is False:
        body = list(dropwhile(lambda record: re.match(r"#\s", record[1][0]), records))
        if not body:
            raise GrovercError("the table has no rows", Place(name))
        positions = reading.numbered_columns(body)
    else:
        start = reading.header_position(records)
        if records[start + 1 :] and all(map(_RULE.fullmatch, filter(None, records[start + 1][1]))):
            del records[start + 1]  # Markdown's line under the header
        if len(records) < start + 2:
            raise GrovercError(
                "the table needs a header and at least one row under it", Place(name), _NO_HEADER
            )
        (line, header), *body = records[start:]
        if has_header is None:
            reading.refuse_numbers(line, header, start > 0)
        positions = reading.named_columns(line, header, body)
        sample = [[cells[i] for _, cells in records[start:][:_SAMPLE]] for i in positions.values()]
        if has_header is None and header_may_be_data(sample, names):
            hint = f"{_NO_HEADER}, or header=True if this one does"
            table.warnings.append(
                reading.warning("this row looks like data, but is read as the header", line, hint)
            )
        elif has_header is None and header_may_go_on(sample):
            message = "this row looks like more of the header, but is read as data"
            hint = "remove it from the file, or write load(FILE, header=True) if it is data"
            table.warnings.append(reading.warning(message, body[0][0], hint))
    for title, position in positions.items():
        cells = [row[position] for _, row in body]
        simplified = [cell.translate(_TO_ASCII) for cell in cells]
        if all(map(_INTEGER.fullmatch, simplified)):
            table.columns[title] = [int(cell.partition(".")[0]) for cell in simplified]
            continue
        table.columns[title] = cells
        table.texts[title] = _text_column(title, cells, simplified, [f"{name}:{at}" for at, _ in body], style)
    last, cells = body[-1]
    if len(body) > 1 and re.fullmatch(r"(?i)(grand )?totals?:?|sum:?", cells[0]):
        message = "this row looks like a total, but is read as data"
        table.warnings.append(reading.warning(message, last, "remove it from the file"))
    return table
