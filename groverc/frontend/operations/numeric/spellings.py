"""How people write amounts and dates. A column is read in the one way that fits all its cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import partial
from typing import TypeVar

Meaning = TypeVar("Meaning")

_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₽₩₺₪]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|kr\.?|zł|Kč)"
_AMOUNT = re.compile(
    rf"(?P<sign>[-+]?)(?P<before>{_CURRENCY})? ?(?P<inner>-?)(?P<digits>[0-9.,][0-9.,'’ ]{{0,60}}?)"
    rf"(?:[eE](?P<exponent>[-+]?[0-9]{{1,3}}))? ?(?P<after>{_CURRENCY})?(?P<minus>-?)"
)
_DIGITS = {
    mark: re.compile(
        rf"(?P<whole>0|[1-9]\d*|[1-9]\d{{0,2}}(?P<gap>[{other}'’ ])(?:\d{{3}}(?P=gap))*\d{{3}}"
        rf"|[1-9]\d?(?:{other}\d\d)+{other}\d{{3}}|(?={mark}))(?:{mark}(?P<part>\d+))?"
    )
    for mark, other in ((r"\.", ","), (",", r"\."))
}
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_NUMERIC_DATE = re.compile(r"([0-9]{1,4})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{1,4})(?:[ T]0?0:00(?::00)?)?")
_NAMED_DATE = re.compile(
    r"(?:([0-9]{1,2})\.?[- ]([a-z]{3,9})\.?|([a-z]{3,9})\.? ([0-9]{1,2})),?[- ]([0-9]{4})"
)


def currency(text: str) -> str | None:
    match = _AMOUNT.fullmatch(text.strip("()"))
    return match and (match["before"] or match["after"])


def amount(mark: str, text: str) -> Fraction | None:
    """With this pattern for the decimal mark."""
    is_debit = text[:1] + text[-1:] == "()"
    match = _AMOUNT.fullmatch(text[1:-1] if is_debit else text)
    digits = match and _DIGITS[mark].fullmatch(match["digits"])
    if not match or not digits:
        return None
    signs = match["sign"] + match["inner"] + match["minus"] + "-" * is_debit
    # A plus sign before a whole number marks a phone number.
    if len(signs) > 1 or (signs == "+" and not digits["part"]):
        return None
    whole = re.sub(r"\D", "", digits["whole"])
    size = Fraction(f"0{whole}.{digits['part'] or 0}e{match['exponent'] or 0}")
    return -size if signs == "-" else size


def day(order: str, text: str) -> date | None:
    """`order` is 'dmy' or 'mdy', for a date that neither starts with its year nor names its month."""
    if match := _NUMERIC_DATE.fullmatch(text):
        first, separator, second, third = match.groups()
        if len(first) == 4:
            order = "ymd"
        elif len(third) != 4 or (separator == "." and order == "mdy"):
            return None
        parts = dict(zip(order, map(int, (first, second, third)), strict=True))
    elif match := _NAMED_DATE.fullmatch(text.lower()):
        month = next((i for i, name in enumerate(_MONTHS, 1) if name.startswith(match[2] or match[3])), 0)
        parts = {"y": int(match[5]), "m": month, "d": int(match[1] or match[4])}
    else:
        return None
    try:
        return date(parts["y"], parts["m"], parts["d"])
    except ValueError:
        return None


AMOUNTS = {".": partial(amount, r"\."), ",": partial(amount, ",")}
DATES = {"dmy": partial(day, "dmy"), "mdy": partial(day, "mdy")}


@dataclass(frozen=True)
class Style:
    """What the user says of a file. None leaves it to the cells."""

    decimal: str | None
    dayfirst: bool | None

    @property
    def amounts(self) -> Mapping[str, Callable[[str], Fraction | None]]:
        return {mark: way for mark, way in AMOUNTS.items() if self.decimal in (None, mark)}

    @property
    def dates(self) -> Mapping[str, Callable[[str], date | None]]:
        return {order: way for order, way in DATES.items() if self.dayfirst in (None, order == "dmy")}


def readings(
    texts: Iterable[str], ways: Mapping[str, Callable[[str], Meaning | None]]
) -> list[dict[str, Meaning]]:
    """The different meanings of the texts, by those ways that can read them all."""
    found: list[dict[str, Meaning]] = []
    for way in ways.values():
        meanings = {}
        for text in texts:
            if (meaning := way(text)) is None:
                break
            meanings[text] = meaning
        else:
            if meanings and meanings not in found:
                found.append(meanings)
    return found
