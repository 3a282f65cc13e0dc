"""An outcome as a code: its base, its width and its bit order."""

from __future__ import annotations

from groverc.errors import GrovercError
from groverc.plugin.counts.contents import OTHER_PROBLEM, Contents, Key, short
from groverc.plugin.counts.formats import ORDERS, names_of

_BASES = {"binary": 2, "decimal": 10}
_WIDEST = 1 << 20
_PADDED = ("00", "01")
_ORDER_HINT = (
    f"name it: {names_of('little')} if the first qubit is the rightmost character or the lowest bit; "
    f"{names_of('big')} if it is the leftmost or the highest"
)
_KEYS_HINT = "say which with --keys binary or --keys decimal (in Python, keys=)"


def codes_of(
    outcomes: list[Key], contents: Contents, bits: int, order: str | None, keys: str | None, notes: list[str]
) -> dict[Key, int]:
    """Each outcome with its first qubit in bit 0. It may have more than `bits` bits."""
    if keys is not None and keys not in _BASES:
        raise GrovercError(f"keys is binary or decimal, not {keys!r}")
    order = _order(outcomes, contents.vendor, bits, order)
    digits = [key for key in outcomes if isinstance(key, str) and key.isdigit()]
    base = _BASES[keys] if keys else _base(digits, bits, order, notes)
    rows = [key for key in outcomes if isinstance(key, tuple)] + [key for key in digits if base == 2]
    width = contents.width or max(bits, max(map(len, rows), default=0))
    for row in rows:
        unpadded = keys == "binary" and len(row) < width and isinstance(row, str) and row[:2] not in _PADDED
        if (len(row) != width and not unpadded) or set(row) - {0, 1, "0", "1"}:
            raise GrovercError(
                f"the outcome {short(row)} is not a string of {width} bits",
                hint=f"{OTHER_PROBLEM} If it has lost its leading zeros, add --keys binary",
            )
    if width < bits:
        raise GrovercError(f"the samples have {width} bits, but {bits} are measured", hint=OTHER_PROBLEM)
    if width > _WIDEST + bits:
        raise GrovercError(f"outcomes of {width:,} bits are not from this problem")
    big, codes = ORDERS[order] == "big", {}
    for key in outcomes:
        number = _number(key, base)
        # Without a width, only a number that starts at its lowest bit can have more bits than are read.
        if number >> width and (big or contents.width):
            raise GrovercError(f"the outcome {short(key)} does not fit in {width} bits", hint=OTHER_PROBLEM)
        codes[key] = int(f"{number:0{width}b}"[::-1], 2) if big else number
    return codes


def _order(outcomes: list[Key], implied: str | None, bits: int, order: str | None) -> str:
    if order is not None and order not in ORDERS:
        raise GrovercError(f"{order!r} is not a bit order", hint=_ORDER_HINT)
    if any(isinstance(key, str) and key.startswith("0x") for key in outcomes):
        implied = implied or "qiskit"
    elif all(isinstance(key, tuple) for key in outcomes):
        # A list of bits starts at its first qubit in every SDK but Qiskit, whose user has to say so.
        implied = implied or order or "big"
    if order and implied and ORDERS[order] != ORDERS[implied]:
        raise GrovercError(f"these counts are in {implied}'s format, whose bit order is not {order}")
    if not (implied or order) and (bits > 1 or set(outcomes) - {0, 1, "0", "1"}):
        raise GrovercError(
            "the bit order of these counts does not follow from their format", hint=_ORDER_HINT
        )
    return implied or order or "little"


def _base(digits: list[str], bits: int, order: str, notes: list[str]) -> int:
    """JSON makes a string of every key, so "10" may be two bits or the number ten."""
    lengths = {len(key) for key in digits}
    padded = any(key[0] == "0" and len(key) > 1 for key in digits)
    if not digits or (not padded and any(key.strip("01") for key in digits)):
        return 10
    # From two bits up, a decimal with a digit for each bit would be out of range.
    if padded or (len(lengths) == 1 and min(lengths) >= bits):
        if order == "ionq" and max(lengths) > 1:
            raise GrovercError(
                "the order ionq is for decimal keys, and these look binary",
                hint=f"for bit strings, name little or big; or {_KEYS_HINT}",
            )
        return 2
    if len(lengths) == 1 and order in ("qiskit", "pennylane", "braket"):
        return 2  # bit strings of another problem
    if lengths == {1}:
        return 10
    # IonQ and Cirq write decimals, of which one or two may well have no other digit.
    if order in ("ionq", "cirq") and len(digits) <= 2 and not max(map(int, digits)) >> bits:
        notes.append("the keys may be binary or decimal, and were read as decimal; --keys says which")
        return 10
    raise GrovercError(
        f"the keys may be binary or decimal: {short(max(digits, key=len))} reads as either, "
        "since numbers or bit strings without leading zeros look alike",
        hint=_KEYS_HINT,
    )


def _number(key: Key, base: int) -> int:
    """The outcome as an integer whose highest bit is the leftmost."""
    if isinstance(key, tuple):
        return int("".join(map(str, key)), 2)
    return key if isinstance(key, int) else int(key, base if key.isdigit() else 0)
