"""Roots and logarithms of the unknowns. They have no bits, but can be compared and floored exactly."""

from __future__ import annotations

from dataclasses import replace

from groverc.errors import GrovercError
from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.numeric import ratios
from groverc.frontend.operations.numeric.ratios import at_least, less, same
from groverc.frontend.reals import Drift, Logarithm, Ratio, Root, ratio_of
from groverc.frontend.scalars import boolean, integer, word_of
from groverc.frontend.values import Value
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import from_bits

ZERO = Ratio(0, 1)


def inexact(m: Machine) -> GrovercError:
    hint = "compare it, or round it first, as in 'round(math.sqrt(x), 3)' or 'int(math.log2(x))'"
    return m.error("a root or a logarithm of the unknowns has no exact value to compute with here", hint)


def whole_root(m: Machine, number: Value, degree: int) -> Value:
    """The floor of a root of an integer that is not negative, found from the highest bit down."""
    word = word_of(number)
    places = -(-word.width // degree)
    if word.is_constant:
        m.spend(places * (1 + word.width // 128))
        found = 0
        for place in reversed(range(places)):
            found |= ((found | 1 << place) ** degree <= word.low) << place
        return found
    m.computes = True
    m.graph.reserve(4 * places * word.width)
    bits: list[int] = []
    rest: Value = 0
    for place in reversed(range(places)):
        m.spend(100 + 20 * word.width)
        if degree == 2:
            # As in long division, with two more bits each time; `rest` is at most twice the root so far.
            pair = [m.maths.bit(word, 2 * place), m.maths.bit(word, 2 * place + 1)]
            current = from_bits([*pair, *m.maths.bits(word_of(rest))])
            left = m.maths.subtract(current, from_bits([TRUE, FALSE, *bits]))
            fits = m.maths.bit(left, left.width) ^ 1
            pairs = zip(m.maths.bits(left, len(bits) + 2), m.maths.bits(current, len(bits) + 2), strict=True)
            rest = from_bits([m.graph.mux(fits, x, y) for x, y in pairs])
        else:
            trial = integers.binary(m, "**", integer(from_bits([TRUE, *bits])), degree)
            fits = less(m, integers.binary(m, ">>", word, degree * place), trial) ^ 1
        bits.insert(0, fits)
    return integer(from_bits(bits, within=(0, whole_root(m, word.high, degree))))


def root(m: Machine, number: Ratio, degree: int) -> Root:
    if degree > 2 and word_of(number.top).low < 0:
        raise m.error("in Python this root of a negative number is complex", "take the root of 'abs(x)'")
    m.fail_if(less(m, number.top, 0), "a negative number has no square root")
    radicand = replace(number, top=at_least(number.top, 0))
    is_nearest = degree == 2 and not number.drift and ratios.fits_a_float(number.top, number.bottom, 7)
    return Root(radicand, degree, 1, ZERO, Drift.NEAREST if is_nearest else Drift.MORE)


def _exactly(number: Ratio) -> Ratio:
    """For steps of our own, which Python does not take."""
    return Ratio(number.top, number.bottom, "fraction")


def shifted(m: Machine, a: Root, by: Ratio) -> Root:
    # Where the root is rational it is a float exactly, and so is this sum.
    drift = a.drift if not by.drift and by.bottom in (1, 2, 4) else Drift.MORE
    return replace(a, offset=ratios.add(m, a.offset, by), drift=drift)


def scaled(m: Machine, a: Root, by: Ratio) -> Root:
    top = word_of(by.top)
    if top.low < 0 < top.high:
        raise inexact(m)
    size = Ratio(ratios.magnitude(m, by.top), by.bottom, "fraction")
    radicand = ratios.multiply(m, a.radicand, ratios.power(m, size, a.degree))
    drift = a.drift if not by.drift and by.bottom in (1, 2, 4) else Drift.MORE
    sign = -a.sign if top.low < 0 else a.sign
    return Root(radicand, a.degree, sign, ratios.multiply(m, a.offset, by), drift)


def order(m: Machine, a: Root | Logarithm, b: Value) -> tuple[int, int]:
    """The literals for `a < b` and `a == b`."""
    if Drift.MORE in (a.drift, getattr(b, "drift", None)):
        ratios.warn_of_floats(m)
    if isinstance(a, Logarithm):
        if type(b) in (Root, Logarithm) or not isinstance((b := ratio_of(b)).bottom, int):
            raise inexact(m)
        left = ratios.power(m, _exactly(a.argument), b.bottom)
        x, y = ratios.compared(m, left, ratios.power(m, ratio_of(a.base), b.top))
        return less(m, x, y), same(m, x, y)
    if type(b) is Logarithm:
        raise inexact(m)
    if type(b) is Root:
        if (a.degree, a.sign) != (b.degree, b.sign) or a.offset.top != 0 or b.offset.top != 0:
            raise inexact(m)
        x, y = ratios.compared(m, _exactly(a.radicand), _exactly(b.radicand))[:: a.sign]
        return less(m, x, y), same(m, x, y)
    bound = ratios.add(m, _exactly(ratio_of(b)), _exactly(a.offset), "-")
    bound = bound if a.sign > 0 else ratios.negate(m, bound)
    x, y = ratios.compared(m, _exactly(a.radicand), ratios.power(m, bound, a.degree))
    is_in_reach = less(m, bound.top, 0) ^ 1
    below, equal = m.graph.and_(is_in_reach, less(m, x, y)), m.graph.and_(is_in_reach, same(m, x, y))
    return below if a.sign > 0 else m.graph.or_(below, equal) ^ 1, equal


def floor(m: Machine, a: Root | Logarithm) -> Value:
    if a.drift is Drift.MORE:
        ratios.warn_of_floats(m)
    if isinstance(a, Logarithm):
        return _floor_of_logarithm(m, a)
    # The floor of (p + r) / q is that of (p + floor(r)) / q, for whole p and q.
    inside = ratios.multiply(m, a.radicand, ratios.power(m, ratio_of(a.offset.bottom), a.degree))
    whole = whole_root(m, at_least(ratios.floor(m, inside), 0), a.degree)
    if a.sign < 0:
        is_short = less(
            m, ratios.times(m, integers.binary(m, "**", whole, a.degree), inside.bottom), inside.top
        )
        whole = integers.total(m, [-1, -1], [whole, boolean(is_short)])
    top = whole if a.offset.top == 0 else integers.binary(m, "+", a.offset.top, whole)
    return ratios.floor(m, Ratio(top, a.offset.bottom))


def _floor_of_logarithm(m: Machine, a: Logarithm) -> Value:
    """The least that it can be, and one more for each further power that the argument reaches."""
    top, bottom = a.argument.top, a.argument.bottom
    least, reached = 0, []
    step = 1
    while step < word_of(bottom).high:
        reached.append(less(m, ratios.times(m, top, step), bottom) ^ 1)
        least, step = least - 1, step * a.base
    step = a.base
    while step <= word_of(top).high:
        reached.append(less(m, top, ratios.times(m, bottom, step)) ^ 1)
        step *= a.base
    return integers.total(m, [1] * (len(reached) + 1), [least, *map(boolean, reached)])
