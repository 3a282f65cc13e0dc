"""Put words on wires, keeping or overwriting more or less of what they are made from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from groverc.logic.graph import FALSE, TRUE, WeightedSum
from groverc.synth.narrow.constructions.accumulator import Accumulator
from groverc.synth.narrow.constructions.remainders import erase_factor
from groverc.synth.narrow.outline import Bundle, Divided, Quotient, Remainder, RemainderByWord, View
from groverc.synth.narrow.planner import Scope
from groverc.synth.narrow.registers.modular import divide, divide_by_word
from groverc.synth.narrow.sums import Addends, as_they_are, forms_modulo

_ALL_LEVELS = 64


@dataclass(frozen=True)
class Manner:
    """One way to hold words. Call it with them."""

    levels: int = 0
    """How many levels of the words beneath stay on their wires. Deeper ones are undone at once."""
    overwrites: Literal["nothing", "factors", "dividends", "folded dividends"] = "nothing"
    """A factor that a modular product determines; or a dividend, which may first have its weights reduced."""

    def __call__(self, scope: Scope, bundles: Sequence[Bundle]) -> None:
        for bundle in bundles:
            if any(bit > TRUE and bit >> 1 not in scope.held for bit in bundle.bits):
                line = scope.line
                scope.charge(max(bundle.bits) >> 1)
                self._hold(scope, bundle)
                scope.line = line

    @property
    def divides(self) -> bool:
        return self.overwrites in ("dividends", "folded dividends")

    def _hold(self, scope: Scope, bundle: Bundle) -> None:
        deeper, in_place = replace(self, levels=self.levels - 1), self.levels and self.divides
        if in_place and isinstance(bundle, Quotient | Remainder):
            deeper._divide(scope, bundle)
            return
        if self.levels:
            deeper(scope, scope.view.bundles_under(bundle.operands))
        if in_place and isinstance(bundle, RemainderByWord):
            _divide_by_word(scope, bundle)
            return
        register = [scope.take() for _ in bundle.bits]
        scope.write(register, bundle)
        scope.assign(bundle.bits, register)
        if self.overwrites == "factors" and isinstance(bundle, Remainder):
            erase_factor(scope, bundle)

    def _divide(self, scope: Scope, bundle: Quotient | Remainder) -> None:
        division = bundle.division
        addends, quotient_bits = as_they_are(division.dividend), division.quotient
        if self.overwrites == "folded dividends" and isinstance(bundle, Remainder):
            addends, quotient_bits = (
                min(forms_modulo(scope.view, bundle.total, division.divisor), key=_size),
                (),
            )
        dividend, most = addends
        if not quotient_bits:
            dividend = dividend._replace(offset=dividend.offset % division.divisor)
        if (bits := _as_word(dividend)) is not None:
            self(scope, scope.view.bundles_under(bits))
            register = scope.use_up(bits)
        else:
            register = Accumulator(scope, (dividend.offset + most).bit_length()).add(dividend, self)
        quotient, remainder = divide(scope, register, division.divisor)
        for bits, wires in ((quotient_bits, quotient), (division.remainder, remainder)):
            scope.assign(bits, [*wires, *(scope.take() for _ in bits[len(wires) :])])


def _size(addends: Addends) -> tuple[int, int]:
    return addends.most.bit_length(), len(addends.total.terms)


def _divide_by_word(scope: Scope, bundle: RemainderByWord) -> None:
    dividend, divisor, _ = bundle.division
    wires = scope.hold_apart([*divisor, *dividend])
    kept = {bit >> 1 for bit in divisor}
    scope.forget(bit for bit in dividend if bit >> 1 not in kept)
    scope.assign(bundle.bits, divide_by_word(scope, wires[len(divisor) :], wires[: len(divisor)]))


def _as_word(total: WeightedSum) -> Sequence[int] | None:
    """Its bits, if nothing needs adding."""
    terms = [*total.terms, (TRUE, total.offset)]
    highest = sum(weight for _, weight in terms)
    if highest.bit_count() < sum(weight.bit_count() for _, weight in terms):
        return None
    return [next((x for x, weight in terms if weight >> i & 1), FALSE) for i in range(highest.bit_length())]


def manners(view: View, bundles: Iterable[Bundle]) -> list[Manner]:
    """Those that make a difference for these words."""
    depth, remainders, divides = 0, 0, False
    layer = list(bundles)
    while layer and depth < _ALL_LEVELS:
        depth += 1
        remainders += any(isinstance(bundle, Remainder) for bundle in layer)
        divides |= any(isinstance(bundle, Divided) for bundle in layer)
        layer = view.bundles_under(operand for bundle in layer for operand in bundle.operands)
    found = [Manner(levels) for levels in (0, 1, 2) if levels < depth - 1]
    found.append(Manner(_ALL_LEVELS if depth > 1 else 0))
    if remainders > 1:
        found.append(Manner(_ALL_LEVELS, "factors"))
    if divides:
        found.append(Manner(_ALL_LEVELS, "dividends"))
    if remainders:
        found.append(Manner(_ALL_LEVELS, "folded dividends"))
    return found
