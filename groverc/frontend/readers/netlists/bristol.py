"""Boolean circuits in Bristol Fashion, and in the older Bristol Format."""

from __future__ import annotations

from itertools import accumulate, chain, pairwise

from groverc.errors import GrovercError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers.lines import Lines
from groverc.frontend.readers.netlists.netlist import Group, Netlist, check_size

_ARITY = {"XOR": 2, "AND": 2, "MAND": 2, "INV": 1, "NOT": 1, "EQ": 1, "EQW": 1}


def _widths(numbers: list[int], what: str, place: Place) -> list[int]:
    if numbers[0] != len(numbers) - 1 or 0 in numbers:
        raise GrovercError(f"expected the number of {what}, and then the width of each", place)
    return numbers[1:]


def read(text: str, name: str, limits: Limits) -> Netlist:
    lines = Lines(text, name)
    counts = lines.integers(lines.take("the header"))
    if len(counts) != 2:
        raise lines.error("expected the numbers of gates and of wires")
    promised, wire_count = counts
    header = lines.place()
    numbers, second = lines.integers(lines.take("the inputs")), lines.place()
    third = lines.take("the outputs")
    if len(numbers) == 3 and third[-1].upper() in _ARITY:
        # The older format has one line, of two inputs and an output.
        inputs, outputs, rows = [n for n in numbers[:2] if n], numbers[2:], chain([third], lines)
    else:
        inputs = _widths(numbers, "inputs", second)
        outputs, rows = _widths(lines.integers(third), "outputs", lines.place()), chain(lines)
    input_bits, output_bits = sum(inputs), sum(outputs)
    if wire_count < max(input_bits, output_bits):
        raise GrovercError("the header counts fewer wires than inputs or outputs", header)
    check_size(input_bits + output_bits, promised, limits, header)

    wires = {i: 2 * i + 2 for i in range(input_bits)}
    gates: list[tuple[bool, int, int]] = []
    found = 0
    for found, words in enumerate(rows, 1):
        kind = words.pop().upper()
        if kind not in _ARITY:
            raise lines.error(
                f"unknown gate {kind[:40]!r}", hint=f"a line ends with one of {', '.join(_ARITY)}"
            )
        if found > promised:
            raise lines.error(f"the header promises only {promised:,} gates")
        numbers = lines.integers(words)
        width = max(1, (len(numbers) - 2) // 3) if kind == "MAND" else 1
        reads = _ARITY[kind] * width
        if numbers[:2] != [reads, width] or len(numbers) != 2 + reads + width:
            raise lines.error(f"expected '{reads} {width}' and {reads + width} wires before {kind}")
        if kind == "EQ" and numbers[2] > 1:
            raise lines.error("an EQ gate sets its wire to 0 or 1")
        if width > 1:
            check_size(input_bits, len(gates) + width, limits, lines.place())
        try:
            operands = numbers[2:3] if kind == "EQ" else [wires[number] for number in numbers[2 : 2 + reads]]
        except KeyError as error:
            raise lines.error(f"wire {error} is read before anything sets it", str(error)) from None
        for i, target in enumerate(numbers[2 + reads :]):
            if target >= wire_count:
                raise lines.error(f"wire {target} is past the {wire_count:,} of the header", str(target))
            if reads == 1:
                wires[target] = operands[0] ^ (kind in ("INV", "NOT"))
            else:
                gates.append((kind == "XOR", operands[i], operands[width + i]))
                wires[target] = 2 * (input_bits + len(gates))
    if found < promised:
        raise GrovercError(f"the header promises {promised:,} gates, but the file has {found:,}", header)
    try:
        results = [wires[number] for number in range(wire_count - output_bits, wire_count)]
    except KeyError as error:
        raise GrovercError(f"nothing sets the output wire {error}", Place(name)) from None
    return Netlist(
        _groups("in", inputs, list(range(2, 2 * input_bits + 2, 2))), _groups("out", outputs, results), gates
    )


def _groups(prefix: str, widths: list[int], wires: list[int]) -> list[Group]:
    spans = pairwise(accumulate(widths, initial=0))
    return [Group(f"{prefix}{i}", wires[start:stop]) for i, (start, stop) in enumerate(spans)]
