"""Which of several registers holds the answer."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from groverc.errors import GrovercError
from groverc.plugin.counts.contents import OTHER_PROBLEM, Contents, Key, tally

_HINT = (
    "keep only the register of the unknowns, or name it result. In Qiskit, measure_all() adds a register "
    "unless add_bits=False, and marginal_counts drops one"
)


def answer_register(registers: Mapping[str, Contents], named: bool, bits: int) -> Contents:
    """groverc's circuits measure their answer into their first register, `result`."""
    keys = {name: [key for key, n in tally(each.data).items() if n] for name, each in registers.items()}
    widths = {name: each.width or _length(keys[name]) for name, each in registers.items()}
    wide = [name for name in registers if (widths[name] or bits) >= bits]
    written = [name for name in wide if not all(map(_is_zero, keys[name]))]
    first = next(iter(registers))
    ours = "result" if "result" in registers else first if not named and widths[first] == bits else None
    if ours and widths[ours] not in (None, bits):
        raise GrovercError(
            f"the samples have {widths[ours]} bits, but {bits} are measured", hint=OTHER_PROBLEM
        )
    if len(registers) == 1:
        return registers[first]
    # A register that nothing was measured into is all zeros, and so is the answer 0.
    choices = written or wide
    if ours:
        choices = [ours] if ours in written else [ours, *written]
    listing = ", ".join(_described(name, widths[name], keys[name]) for name in registers)
    if len(choices) != 1:
        raise GrovercError(f"it is unclear which of the registers holds the answer: {listing}", hint=_HINT)
    chosen = registers[choices[0]]
    if ours == "result" or (ours and len(wide) == 1):
        return chosen
    return replace(chosen, notes=(*chosen.notes, f"read {choices[0]}, of these registers: {listing}"))


def _described(name: str, width: int | None, keys: list[Key]) -> str:
    text = f"{name} of {width} bits" if width else name
    return f"{text} (always 0)" if all(map(_is_zero, keys)) else text


def _length(keys: list[Key]) -> int | None:
    """Of rows of bits. Digits alone do not tell."""
    return len(keys[0]) if isinstance(keys[0], tuple) else None


def _is_zero(key: Key) -> bool:
    if isinstance(key, str):
        return not key.removeprefix("0x").removeprefix("0b").strip("0 ")
    return not any(key) if isinstance(key, tuple) else not key
