"""Logic as a straight line of NumPy word operations, on 64 inputs per word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from groverc import truth
from groverc.check.symbolic.net import XOR2, Net

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Words = NDArray[np.uint64]

_BIT_AND, _BIT_OR, _BIT_XOR = range(3)
_ZEROS, _ONES, _FIRST_INPUT = range(3)
CHUNK_BITS = 19
_WORKSPACE_BYTES = 1 << 25
_TASK_WORK = 1 << 27


@dataclass(frozen=True)
class Kernel:
    """Plain data, so that it can be sent to another process."""

    inputs: int
    rows: int
    """Rows of the workspace: all zeros, all ones, the inputs, then scratch."""
    operations: tuple[tuple[int, int, int, int], ...]
    """(operator, operand row, operand row, result row)."""
    results: tuple[int, ...]

    @property
    def chunk_bits(self) -> int:
        """A chunk is 2^chunk_bits consecutive inputs."""
        fitting = (8 * _WORKSPACE_BYTES // self.rows).bit_length() - 1
        return min(self.inputs, CHUNK_BITS, max(fitting, 12))

    @property
    def span_size(self) -> int:
        """Inputs per task: enough to outweigh sending it, and few enough to sweep again for one sample."""
        bits = (64 * _TASK_WORK // (len(self.operations) + 4)).bit_length() - 1
        return 1 << min(self.inputs, 26, max(bits, self.chunk_bits + 2))

    def _workspace(self, words: int) -> Words:
        import numpy as np

        # Rows start on cache lines, which vector instructions read and write much faster.
        stride = -(-words // 8) * 8
        memory = np.zeros(self.rows * stride + 8, np.uint64)
        start = -memory.ctypes.data % 64 // 8
        space = memory[start : start + self.rows * stride].reshape(self.rows, stride)[:, :words]
        space[_ONES] = truth.ones(6)
        return space

    def _passes(self, space: Words) -> Iterator[None]:
        """Each `next` runs every operation once."""
        import numpy as np

        rows = list(space)
        functions = (np.bitwise_and, np.bitwise_or, np.bitwise_xor)
        calls = [
            (functions[operator], rows[a], rows[b], rows[out]) for operator, a, b, out in self.operations
        ]
        while True:
            for function, a, b, out in calls:
                function(a, b, out)
            yield

    def chunks(self, start: int, stop: int) -> Iterator[tuple[int, Words]]:
        """Each chunk's first code, and the first result on it. The words are reused for the next chunk."""
        import numpy as np

        low = self.chunk_bits
        space = self._workspace(max(1, 1 << low >> 6))
        inputs = space[_FIRST_INPUT:]
        index = np.arange(space.shape[1], dtype=np.uint64)
        for i in range(low):
            inputs[i] = truth.variables(6)[i] if i < 6 else -(index >> (i - 6) & 1)
        passes = self._passes(space)
        previous = 0
        for first in range(start, stop, 1 << low):
            for i in truth.set_bits(first ^ previous):
                inputs[i] = space[first >> i & 1]
            previous = first
            next(passes)
            words = space[self.results[0]]
            yield first, words if low >= 6 else words & np.uint64(truth.ones(low))

    def on_codes(self, codes: Words) -> NDArray[np.uint8]:
        """Row r is result r on each of the codes."""
        import numpy as np

        batch = max(64, 1 << self.chunk_bits)
        found = np.empty((len(self.results), len(codes)), np.uint8)
        for start in range(0, len(codes), batch):
            some = codes[start : start + batch]
            space = self._workspace(-(-len(some) // 64))
            for i in range(self.inputs):
                packed = np.packbits((some >> i & 1).astype(np.uint8), bitorder="little")
                space[_FIRST_INPUT + i].view(np.uint8)[: len(packed)] = packed
            next(self._passes(space))
            for r, row in enumerate(self.results):
                found[r, start : start + batch] = unpack(space[row])[: len(some)]
        return found


def unpack(words: Words) -> NDArray[np.uint8]:
    import numpy as np

    return np.unpackbits(words.view(np.uint8), bitorder="little")


def build_kernel(net: Net, roots: Sequence[int]) -> Kernel:
    cone = net.cone(roots)
    last_reader = {operand >> 1: node for node in cone for operand in net.nodes[node][1:]}
    last_reader.update((root >> 1, -1) for root in roots)
    # `2 * row + inverted`: a row may hold its node's complement, which saves most NOTs.
    place = {0: 2 * _ZEROS} | {1 + i: 2 * (_FIRST_INPUT + i) for i in range(len(net.inputs))}
    rows = _FIRST_INPUT + len(net.inputs)
    free: list[int] = []
    operations = []
    for node in cone:
        kind, a, b = net.nodes[node]
        x, y = place[a >> 1] ^ a & 1, place[b >> 1] ^ b & 1
        spent = [place[n] >> 1 for n in (a >> 1, b >> 1) if last_reader[n] == node and n > len(net.inputs)]
        mixed = kind != XOR2 and (x ^ y) & 1
        if not mixed:
            free += spent
        if not free:
            free.append(rows)
            rows += 1
        out = free.pop()
        if kind == XOR2:
            operations.append((_BIT_XOR, x >> 1, y >> 1, out))
            place[node] = 2 * out + ((x ^ y) & 1)
        elif mixed:
            upright, inverted = (y, x) if x & 1 else (x, y)
            operations += (_BIT_XOR, inverted >> 1, _ONES, out), (_BIT_AND, upright >> 1, out, out)
            place[node] = 2 * out
            free += spent
        else:
            operations.append((_BIT_OR if x & 1 else _BIT_AND, x >> 1, y >> 1, out))
            place[node] = 2 * out + (x & 1)
    results = []
    for root in roots:
        row, inverted = divmod(place[root >> 1] ^ root & 1, 2)
        if inverted:
            operations.append((_BIT_XOR, row, _ONES, rows))
            row, rows = rows, rows + 1
        results.append(row)
    return Kernel(len(net.inputs), rows, tuple(operations), tuple(results))
