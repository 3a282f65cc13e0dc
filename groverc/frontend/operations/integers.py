"""Python's operators on bools and integers, known or not, within the limits."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial
from itertools import repeat

from groverc import truth
from groverc.frontend import helpers
from groverc.frontend.machine import Fault, Machine
from groverc.frontend.operations import descent
from groverc.frontend.scalars import BOOLS, Bit, Either, boolean, integer, known, literal_of, word_of
from groverc.frontend.values import NOTHING, Value
from groverc.logic.division import divide
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, constant, from_bits, from_literal, linear

ZERO, ONE = constant(0), constant(1)
_WINDOW = 6  # the most bits of an exponent that share one table of powers
_QUICK_BITS = 256  # arithmetic on constants up to this size takes one step
_NEGATIVE_EXPONENT = "an integer has no negative power here, unless it is written as a decimal, such as 2.0"
_ON_CONSTANTS: dict[str, Callable[[int, int], int]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "//": operator.floordiv, "%": operator.mod},
    **{"&": operator.and_, "|": operator.or_, "^": operator.xor, ">>": operator.rshift},
}


def _within_limit(m: Machine, word: Word) -> Word:
    m.check_width(word.width - (word.low < 0))
    return word


def derived_column(m: Machine, numbers: Sequence[Value], rule: Callable[..., int]) -> Value:
    """Constants and reads of small tables at one index combine entry by entry, into one read; or NOTHING."""
    reads = [
        number.entries if type(number) is Word else None for number in numbers if not isinstance(number, int)
    ]
    first = reads[0] if reads else None
    if first is None or any(read is None or read[0] is not first[0] for read in reads):
        return NOTHING
    if (len(first[1]) - 1).bit_length() > truth.variable_limit(len(m.graph.inputs)):
        return NOTHING
    columns = [repeat(number) if isinstance(number, int) else number.entries[1] for number in numbers]
    m.spend(len(first[1]) * 2 * len(numbers))
    try:
        return m.choose(first[0], list(map(rule, *columns)))
    except Fault:  # some entry raises, which only the general way rules out
        return NOTHING


def total(m: Machine, signs: Sequence[int], numbers: Sequence[Value]) -> Value:
    """One flat sum."""
    column = derived_column(m, numbers, lambda *cells: sum(map(operator.mul, signs, cells)))
    if column is not NOTHING:
        return integer(_within_limit(m, word_of(column)))
    offset, parts = 0, []
    for sign, number in zip(signs, numbers, strict=True):
        if isinstance(number, int):
            offset += sign * number
        else:
            parts.append((sign, word_of(number)))
    m.spend(len(numbers) + 16 * len(parts))
    m.computes |= bool(parts)
    return integer(_within_limit(m, linear(parts, offset)))


def logic(m: Machine, symbol: str, bools: Sequence[Value]) -> Value:
    """One wide gate."""
    m.spend(8 + len(bools))
    gate = {"&": m.graph.all_, "|": m.graph.any_, "^": m.graph.parity}[symbol]
    return boolean(gate(map(literal_of, bools)))


def binary(m: Machine, symbol: str, left: Value, right: Value) -> Value:
    if isinstance(left, int) and isinstance(right, int):
        return _constants(m, symbol, left, right)
    if symbol in ("+", "-"):
        return total(m, (1, 1 if symbol == "+" else -1), (left, right))
    bitwise = symbol in ("&", "|", "^")
    if bitwise and type(left) in BOOLS and type(right) in BOOLS:
        return logic(m, symbol, (left, right))
    m.computes = True
    if (column := derived_column(m, (left, right), partial(_constants, m, symbol))) is not NOTHING:
        return column
    a = word_of(left)
    b = a if left is right else word_of(right)
    m.spend(20 if symbol == "*" else 30 + 3 * max(a.width, b.width))
    if bitwise:
        word = _bitwise(m, symbol, a, b)
        return Either(word) if {type(left), type(right)} <= {bool, Bit, Either} else integer(word)
    if symbol == "*":
        return integer(_within_limit(m, m.maths.multiply(a, b)))
    if symbol in ("//", "%"):
        quotient, remainder = _divide(m, a, b)
        if m.open_loops:
            quotient, remainder = descent.quotient(a, b, quotient), descent.remainder(m, a, b, remainder)
        return integer(quotient if symbol == "//" else remainder)
    if symbol == "**":
        return integer(_power(m, a, b))
    m.fail_if(m.maths.less(b, ZERO), "negative shift count")
    if symbol == ">>":
        return integer(m.maths.shift_right(a, b))
    if a.low == a.high == 0:
        return 0
    m.check_width(a.width - (a.low < 0) + b.high)
    return integer(m.maths.shift_left(a, b))


def _constants(m: Machine, symbol: str, a: int, b: int) -> int:
    if symbol in ("<<", ">>") and b < 0:
        raise m.fault("negative shift count")
    if symbol in ("//", "%") and b == 0:
        raise m.fault("division by zero")
    if symbol == "<<":
        m.check_width(a.bit_length() + b if a else 0)
        result = a << b if a else 0
    elif symbol == "**":
        if b < 0:
            raise m.fault(_NEGATIVE_EXPONENT)
        m.check_width((abs(a).bit_length() - 1) * b)
        result = a ** (b if abs(a) > 1 else min(b, 2 + b % 2))
    else:
        result = _ON_CONSTANTS[symbol](a, b)
    size = max(result.bit_length(), a.bit_length(), b.bit_length())
    if size > _QUICK_BITS:
        m.check_width(result.bit_length())
        m.spend(size // 128 + (size * size >> 18 if symbol in ("*", "//", "%", "**") else 0))
    return result


def _bitwise(m: Machine, symbol: str, a: Word, b: Word) -> Word:
    if symbol == "&":
        if m.open_loops and (cleared := descent.without_lowest_bit(m, a, b)):
            return cleared
        for word, mask in ((a, b), (b, a)):
            if mask.is_constant and mask.low > 0 and not mask.low & mask.low + 1:
                return m.maths.low_bits(word, mask.width)
    return {"&": m.maths.and_, "|": m.maths.or_, "^": m.maths.xor}[symbol](a, b)


def _divide(m: Machine, a: Word, b: Word) -> tuple[Word, Word]:
    m.fail_if(m.maths.equal(b, ZERO), "division by zero")
    if not (b.is_constant and b.low.bit_count() == 1):
        m.graph.reserve(4 * a.width * b.width)
        m.spend(a.width * (100 + 20 * b.width))
    return divide(m.maths, a, b)


def _power(m: Machine, base: Word, exponent: Word) -> Word:
    m.fail_if(m.maths.less(exponent, ZERO), _NEGATIVE_EXPONENT)
    most = max(exponent.high, 0)
    m.check_width((max(base.high, -base.low).bit_length() - 1) * most)
    if base.is_constant and base.low == 2:
        return m.maths.shift_left(ONE, exponent)
    return _square_and_multiply(m, base, exponent, lambda word: word)


def _square_and_multiply(m: Machine, base: Word, exponent: Word, reduced: Callable[[Word], Word]) -> Word:
    """`base ** exponent`, for an exponent that is not negative, with `reduced` applied to each product."""

    def times(a: Word, b: Word) -> Word:
        m.spend(30)
        if a.is_constant and b.is_constant:
            return reduced(constant(_constants(m, "*", a.low, b.low)))
        return b if a is ONE else a if b is ONE else reduced(_within_limit(m, m.maths.multiply(a, b)))

    bits = m.maths.bits(exponent, max(exponent.high, 0).bit_length())
    result = ONE
    if not base.is_constant:
        for bit in reversed(bits):
            result = times(result, result)
            if bit != FALSE:
                result = times(result, m.maths.select(bit, base, ONE))
        return result
    # Powers of a constant are constants, so a few bits of the exponent at a time pick one from a table.
    window = max(1, min(_WINDOW, truth.variable_limit(min(len(bits), len(m.graph.inputs)))))
    for first in range(0, len(bits), window):
        digit = from_bits(bits[first : first + window], within=(0, exponent.high >> first))
        powers = [ONE]
        for _ in range(digit.high):
            powers.append(times(powers[-1], base))
        result = times(result, m.maths.lookup(digit, powers))
        if first + window < len(bits):
            for _ in range(window):
                base = times(base, base)
    return result


def modular_power(m: Machine, base: Value, exponent: Value, modulus: Value) -> Value:
    if isinstance(base, int) and isinstance(exponent, int) and isinstance(modulus, int):
        size = max(base.bit_length(), modulus.bit_length())
        if exponent >= 0 and modulus and size <= _QUICK_BITS:
            m.spend(30 + exponent.bit_length())
            return pow(base, exponent, modulus)
    a, e, n = word_of(base), word_of(exponent), word_of(modulus)
    m.fail_if(m.maths.equal(n, ZERO), "the modulus of pow() is zero")

    def reduced(word: Word) -> Word:
        if word.is_constant and n.is_constant:
            return constant(_constants(m, "%", word.low, n.low))
        return _divide(m, word, n)[1]

    if e.low >= 0:
        result = _square_and_multiply(m, reduced(a), e, reduced)
        return integer(reduced(result) if not n.is_constant or n.low <= 1 else result)
    if not n.is_constant or (not a.is_constant and n.width > 16):
        hint = "a modular inverse needs a constant modulus of at most 16 bits; or write 'a * b % m == 1'"
        raise m.error("the exponent of pow() may be negative", hint)
    negative = m.maths.less(e, ZERO)
    inverse, missing = _inverse(m, a, abs(n.low))
    m.fail_if(m.graph.and_(negative, missing), "the base of pow() has no inverse for this modulus")
    return modular_power(m, m.select(negative, inverse, integer(a)), integer(m.maths.absolute(e)), modulus)


def _inverse(m: Machine, a: Word, modulus: int) -> tuple[Value, int]:
    """The inverse modulo a constant, and the literal that says there is none."""
    m.spend(modulus.bit_length() ** 2 // 32)
    if a.is_constant:
        return (pow(a.low, -1, modulus), FALSE) if math.gcd(a.low, modulus) == 1 else (0, TRUE)
    # By Euler's theorem the inverse is a power, wherever no prime factor of the modulus divides the base.
    primes = _prime_factors(modulus)
    totient = modulus // math.prod(primes) * math.prod(prime - 1 for prime in primes)
    shared = [m.maths.equal(_divide(m, a, constant(prime))[1], ZERO) for prime in primes]
    return modular_power(m, integer(a), totient - 1, modulus), m.graph.any_(shared)


def _prime_factors(number: int) -> list[int]:
    primes = []
    for divisor in range(2, math.isqrt(number) + 1):
        if number % divisor == 0:
            primes.append(divisor)
            while number % divisor == 0:
                number //= divisor
    return [*primes, number] if number > 1 else primes


def unary(m: Machine, symbol: str, value: Value) -> Value:
    if symbol != "~":
        return total(m, [1 if symbol == "+" else -1], [value])
    if type(value) in BOOLS:
        return boolean(literal_of(value) ^ 1)
    if type(value) is Either:
        hint = "write 'not x' for the opposite truth value, or '~int(x)' to flip the bits"
        raise m.error(
            "'~' is ambiguous here: the value is a bool on some inputs and an integer on others", hint
        )
    if isinstance(value, int):
        return ~value
    # Flipping bits that exist already needs no adder.
    return integer(m.maths.invert(value) if value.bits is None else m.maths.xor(value, constant(-1)))


def bit(m: Machine, value: Value, position: Value) -> Value:
    if isinstance(value, int) and isinstance(position, int) and position >= 0:
        m.spend(8 + value.bit_length() // 128)
        return bool(value >> position & 1)
    word, at = word_of(value), word_of(position)
    m.fail_if(m.maths.less(at, ZERO), "a bit's position cannot be negative")
    m.spend(8)
    if at.is_constant:
        return boolean(m.maths.bit(word, at.low))
    if at.high > 2 * word.width:
        return boolean(m.maths.bit(m.maths.shift_right(word, at), 0))
    bits = [from_literal(literal) for literal in m.maths.bits(word, at.high + 1)]
    return boolean(m.maths.bit(m.maths.lookup(at, bits), 0))


def bit_slice(m: Machine, value: Value, start: Value, stop: Value) -> Value:
    for bound in (start, stop):
        if bound is not None:
            m.fail_if(m.maths.less(word_of(bound), ZERO), "a bit's position cannot be negative")
    if stop is not None:
        word = word_of(value)
        if word.low >= 0 and word_of(stop).high > word.width:
            stop = integer(m.maths.minimum(word_of(stop), constant(word.width)))
        value = binary(m, "&", value, binary(m, "-", binary(m, "<<", 1, stop), 1))
    return binary(m, ">>", value, 0 if start is None else start)


def rotate_left(m: Machine, value: Value, amount: Value, width: int) -> Value:
    m.check_width(width)
    amount = known(binary(m, "%", amount, width))
    if isinstance(value, int) and isinstance(amount, int):
        m.spend(width // 64)
        return helpers.rotl(value, amount, width)
    bits = m.maths.bits(word_of(value), width)
    m.spend(20 + 2 * width)
    if isinstance(amount, int):
        return integer(from_bits(bits[width - amount :] + bits[: width - amount]))
    for position, turns in enumerate(m.maths.bits(amount)):
        cut = -(1 << position) % width
        m.spend(8 * width)
        bits = [m.graph.mux(turns, x, y) for x, y in zip(bits[cut:] + bits[:cut], bits, strict=True)]
    return integer(from_bits(bits))
