"""Functions of integers, known or not: common divisors, lengths in bits, and ways to choose."""

from __future__ import annotations

import math

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.numeric.ratios import at_least, less, magnitude, same, times
from groverc.frontend.scalars import boolean, integer, word_of
from groverc.frontend.values import Value
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, from_bits

_TRIAL_DIVISORS = 1000


def bit_count(m: Machine, number: Value) -> Value:
    word = word_of(magnitude(m, number))
    if word.is_constant:
        return word.low.bit_count()
    m.spend(12 * word.width)
    return integer(m.maths.popcount(word))


def bit_length(m: Machine, number: Value) -> Value:
    word = word_of(magnitude(m, number))
    if word.is_constant:
        return word.low.bit_length()
    m.spend(12 * word.width)
    reached = [FALSE]
    for bit in reversed(m.maths.bits(word)):
        reached.append(m.graph.or_(reached[-1], bit))
    return integers.total(m, [1] * len(reached), [boolean(each) for each in reached])


def gcd(m: Machine, a: Value, b: Value) -> Value:
    a, b = magnitude(m, a), magnitude(m, b)
    if isinstance(a, int):
        a, b = b, a
    if isinstance(a, int):
        m.spend(4 + (a.bit_length() * b.bit_length() >> 14))
        return math.gcd(a, b)
    if b == 0:
        return a
    if isinstance(b, int) and (powers := _prime_powers(m, b)) is not None:
        result = 1
        for prime, power in powers:
            result = times(m, result, m.select(same(m, integers.binary(m, "%", a, power), 0), prime, 1))
        return result
    return _binary_gcd(m, a, word_of(b))


def _prime_powers(m: Machine, number: int) -> list[tuple[int, int]] | None:
    """Each prime with each of its powers that divides the number. None if it is hard to factor."""
    m.spend(min(number, _TRIAL_DIVISORS) * (1 + number.bit_length() // 256))
    found = []
    for divisor in range(2, min(number, _TRIAL_DIVISORS) + 1):
        power = 1
        while number % divisor == 0:
            number, power = number // divisor, power * divisor
            found.append((divisor, power))
    if number >= _TRIAL_DIVISORS**2:
        return None
    return [*found, (number, number)] if number > 1 else found


def _binary_gcd(m: Machine, a: Word, b: Word) -> Value:
    """Stein's method. Each round takes a bit off one of the two, so their widths bound the rounds."""
    graph, width = m.graph, max(a.width, b.width)
    graph.reserve(16 * width * width)
    m.computes = True

    def chosen(condition: int, first: list[int], second: list[int]) -> list[int]:
        m.spend(12 * width)
        return [graph.mux(condition, p, q) for p, q in zip(first, second, strict=True)]

    x, y = m.maths.bits(a, width), m.maths.bits(b, width)
    shifts = []
    for places in reversed([1 << i for i in range((width - 1).bit_length())]):
        shared = graph.any_(x[:places] + y[:places]) ^ 1
        x, y = (chosen(shared, bits[places:] + [FALSE] * places, bits) for bits in (x, y))
        shifts.append((places, shared))
    is_zero = graph.any_(x + y) ^ 1
    x, y = chosen(x[0], y, x), [TRUE, *chosen(x[0], x, y)[1:]]  # y stays odd from here on
    for _ in range(a.width + b.width - 2):
        swaps = graph.and_(x[0], less(m, from_bits(x), from_bits(y)))
        x, y = chosen(swaps, y, x), chosen(swaps, x, y)
        taken = from_bits([graph.and_(x[0], bit) for bit in y[1:]])
        x = [*m.maths.bits(m.maths.subtract(from_bits(x[1:]), taken), width - 1), FALSE]
    y[0] = is_zero ^ 1
    for places, shared in shifts:
        y = chosen(shared, [FALSE] * places + y[:-places], y)
    return integer(from_bits(y, within=(0, max(a.high, b.high))))


def lcm(m: Machine, a: Value, b: Value) -> Value:
    shared = gcd(m, a, b)
    divisor = at_least(m.select(same(m, shared, 0), 1, shared), 1)
    return times(m, integers.binary(m, "//", magnitude(m, a), divisor), magnitude(m, b))


def _natural(m: Machine, number: Value) -> Value:
    m.fail_if(less(m, number, 0), "the number of ways is not defined for a negative number")
    return at_least(number, 0)


def factorial(m: Machine, n: Value) -> Value:
    """A table of constants, as the powers of a constant are; the limit on bits keeps it short."""
    n = word_of(_natural(m, n))
    m.check_width(n.high)
    products = [1]
    for factor in range(1, n.high + 1):
        m.spend(4)
        products.append(integers.binary(m, "*", products[-1], factor))
    return m.choose(n, products)


def selections(m: Machine, n: Value, k: Value, *, ordered: bool) -> Value:
    """The ways to take k of n, from the ways to take one fewer."""
    n, k = _natural(m, n), word_of(_natural(m, k))
    most = word_of(n).high
    if k.is_constant and isinstance(n, int) and not ordered and k.low <= n:
        k = word_of(min(k.low, n - k.low))
    if k.low > most:
        return 0
    ways: list[Value] = [1]
    for taken in range(min(k.high, most + 1)):
        m.spend(8)
        # A factor is negative only after another was 0.
        product = at_least(times(m, ways[-1], integers.binary(m, "-", n, taken)), 0)
        ways.append(product if ordered else integers.binary(m, "//", product, taken + 1))
    return m.choose(k if k.high < len(ways) else m.maths.minimum(k, word_of(len(ways) - 1)), ways)
