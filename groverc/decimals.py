"""Numbers that are not whole, on their way between Python data and exact fractions."""

from __future__ import annotations

from fractions import Fraction


class Price(float):
    """A float that is written with two decimal places."""

    def __repr__(self) -> str:
        return f"{self:.2f}"


def exact(number: float | Fraction) -> Fraction:
    """A float stands for the decimal that Python prints for it, so 0.1 is one tenth."""
    return Fraction(float.__repr__(number)) if isinstance(number, float) else Fraction(number)


def plain(number: Fraction) -> float | Fraction:
    """The float that stands for this number, if there is one."""
    return float(number) if abs(number) < 10**300 and exact(float(number)) == number else number


def shown_as(number: int | Fraction) -> int | float | Fraction:
    """As `plain`, but a whole number of hundredths is written as a price."""
    if isinstance(number, int):
        return number
    return Price(number) if 100 % number.denominator == 0 and abs(number) < 10**12 else plain(number)
