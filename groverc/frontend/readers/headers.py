"""Whether the first rows of a table are what their position says: one header, and then data."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from groverc.frontend.operations.texts import is_yes_or_no
from groverc.frontend.values import column_key

NUMBER = re.compile(r"[-+(]?[$€£]?\d[\d.,' ]*+([eE][-+]?\d+)?[-)%€]?")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+\.?"
DATE = re.compile(
    rf"(?i)(\d{{1,4}}([-/.])\d\d?\2\d{{1,4}}|\d{{4}}-\d\d|(\d\d?[- ])?{_MONTH}[- ]\d\d?,? ?\d{{0,4}}"
    r"|\d\d?:\d\d(:\d\d)?)([ T].*)?"
)
_ADDRESS = re.compile(r"\S+@\S+|https?://\S+")
_YEAR = re.compile(r"(19|20)\d\d")
_MISSING = re.compile(r"(?i)|\W+|#\S+|n/?a|nan|inf|null|none|unknown|tbd")
_USUAL_TITLE = re.compile(
    r"(.*_)?(name|id|city|town|country|word|item|type|kind|colou?r|title|code|key|value|source|from|task)s?"
)

Columns = Sequence[Sequence[str]]
"""Each column's cells, from its title down."""


def _form(cell: str) -> str | None:
    """What a cell shares with others of its kind, if that is more than being a word."""
    for pattern in (DATE, NUMBER, _ADDRESS):
        if pattern.fullmatch(cell):
            return pattern.pattern
    if len(cell) > 1 and is_yes_or_no([cell]):
        return "yes or no"
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", cell)) if re.search(r"\d", cell) else None


def _style(cell: str) -> tuple[bool, bool]:
    return cell[:1].isupper(), cell.isupper()


def header_may_be_data(columns: Columns, names: Collection[str]) -> bool:
    """`names` are the `column_key`s of the words in the program."""
    titles = [column[0] for column in columns]
    by_year = sum(bool(_YEAR.fullmatch(title)) for title in titles) > 1
    unlike = False
    for title, *cells in columns:
        forms = [_form(cell) for cell in cells if cell]
        if by_year and _YEAR.fullmatch(title) and not all(map(_YEAR.fullmatch, cells)):
            return False
        if (form := _form(title)) and 2 * forms.count(form) >= len(forms) and not title.isidentifier():
            return True
        unlike |= 2 * forms.count(None) < len(forms) and (form is None or form not in forms)
    keys = [column_key(title) for title in titles]
    if unlike or any(key in names or _USUAL_TITLE.fullmatch(key) for key in keys):
        return False
    # Among words alone, only its style sets a header apart.
    return all(_style(title) in map(_style, cells) for title, *cells in columns)


def header_may_go_on(columns: Columns) -> bool:
    """Whether the row under the header has only words, such as units, where the rest have figures."""
    below = [
        first
        for _, first, *cells in columns
        if any(cells) and all(NUMBER.fullmatch(cell) or DATE.fullmatch(cell) for cell in cells if cell)
    ]
    if any(NUMBER.match(cell) or DATE.match(cell) for cell in below):
        return False
    return any(cell in ("%", "$", "€", "£") or not _MISSING.fullmatch(cell) for cell in below)
