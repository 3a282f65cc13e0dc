"""The marked set that a sweep finds, and the scan of one span of inputs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from groverc.check.exhaustive.kernel import Kernel, unpack
from groverc.errors import LimitError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Codes = NDArray[np.int64]
    Words = NDArray[np.uint64]

KEPT_BYTES = 1 << 25
MAX_LISTED = 1 << 27


class Span(NamedTuple):
    """Consecutive inputs. With neither `offsets` nor `bitmap`, they are swept again when needed."""

    start: int
    marked: int
    offsets: Codes | None = None
    bitmap: Words | None = None


def _set_bits(words: Words) -> Codes:
    import numpy as np

    busy = np.flatnonzero(words)
    bits = np.flatnonzero(unpack(words[busy]))
    positions: Codes = busy[bits >> 6] << 6 | bits & 63
    return positions


def _select(words: Words, ranks: Codes) -> Codes:
    """The position of the set bit of each rank."""
    import numpy as np

    counts = np.bitwise_count(words)
    ends = np.cumsum(counts, dtype=np.int64)
    index = np.searchsorted(ends, ranks, side="right")
    chosen, within = words[index], ranks - ends[index] + counts[index]
    position = np.zeros(len(ranks), np.uint64)
    for half in (32, 16, 8, 4, 2, 1):
        below = np.bitwise_count(chosen >> position & np.uint64((1 << half) - 1))
        beyond = within >= below
        within -= below * beyond
        position[beyond] += np.uint64(half)
    positions: Codes = index << 6 | position.astype(np.int64)
    return positions


def scan(kernel: Kernel, most_listed: int, want_bitmap: bool, start: int) -> Span:
    """Count the marked inputs of the span from `start`. List them if they are few."""
    import numpy as np

    size, count = kernel.span_size, 0
    listed = []
    bitmap = None
    for first, words in kernel.chunks(start, start + size):
        if not words.any():
            continue
        count += int(np.bitwise_count(words).sum())
        if count <= most_listed:
            listed.append(_set_bits(words) + (first - start))
        if want_bitmap:
            if bitmap is None:
                bitmap = np.zeros(max(1, size >> 6), np.uint64)
            bitmap[first - start >> 6 :][: len(words)] = words
    if 0 < count <= most_listed:
        return Span(start, count, offsets=np.concatenate(listed))
    return Span(start, count, bitmap=bitmap)


class MarkedSet:
    """The marked codes in increasing order, in bounded memory however many they are."""

    def __init__(self, kernel: Kernel, spans: Iterable[Span]) -> None:
        import numpy as np

        self._kernel = kernel
        self._spans: list[Span] = []
        kept = 0
        for span in spans:
            if span.marked:
                kept += sum(data.nbytes for data in (span.offsets, span.bitmap) if data is not None)
                self._spans.append(span if kept <= KEPT_BYTES else Span(span.start, span.marked))
        self._before = np.cumsum([0, *(span.marked for span in self._spans)], dtype=np.int64)
        self._starts = np.array([span.start for span in self._spans], np.int64)
        self.bits = kernel.inputs
        self.count = int(self._before[-1])

    def __contains__(self, code: int) -> bool:
        return 0 <= code < 1 << self.bits and bool(self.contains([code])[0])

    def contains(self, codes: Sequence[int] | Codes) -> NDArray[np.bool_]:
        import numpy as np

        return np.asarray(self._kernel.on_codes(np.asarray(codes, np.uint64))[0], np.bool_)

    def nth(self, rank: int) -> int:
        """The marked code that has `rank` marked codes below it."""
        return int(self.select([rank])[0])

    def select(self, ranks: Sequence[int] | Codes, *, marked: bool = True) -> Codes:
        """`nth` for many ranks at once, among the marked or the unmarked codes."""
        import numpy as np

        wanted = np.asarray(ranks, np.int64)
        total = self.count if marked else (1 << self.bits) - self.count
        if len(wanted) and not 0 <= wanted.min() <= wanted.max() < total:
            raise IndexError(f"a rank is outside the {total} codes")
        firsts = self._before[:-1] if marked else self._starts - self._before[:-1]
        owners = np.searchsorted(firsts, wanted, side="right") - 1
        # Right for the unmarked codes that lie between spans; the loop sets all others.
        codes: Codes = wanted + self._before[owners + 1]
        order = np.argsort(owners, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(owners[order])) + 1):
            if not len(group) or (owner := owners[group[0]]) < 0:
                continue
            span = self._spans[owner]
            if not marked:
                group = group[wanted[group] - firsts[owner] < self._kernel.span_size - span.marked]
            if len(group):
                codes[group] = span.start + self._within(span, wanted[group] - firsts[owner], marked)
        return codes

    def _bitmap(self, span: Span) -> Words:
        if span.bitmap is None:
            span = scan(self._kernel, 0, True, span.start)
        assert span.bitmap is not None
        return span.bitmap

    def _within(self, span: Span, ranks: Codes, marked: bool) -> Codes:
        import numpy as np

        if span.offsets is None:
            return _select(self._bitmap(span) if marked else ~self._bitmap(span), ranks)
        if marked:
            return span.offsets[ranks]
        return ranks + np.searchsorted(span.offsets - np.arange(span.marked), ranks, side="right")

    def codes(self) -> Codes:
        """Every marked code."""
        import numpy as np

        if self.count > MAX_LISTED:
            raise LimitError(f"{self.count:,} solutions are too many to list; the limit is {MAX_LISTED:,}")
        parts = [
            span.start + (_set_bits(self._bitmap(span)) if span.offsets is None else span.offsets)
            for span in self._spans
        ]
        return np.concatenate([np.zeros(0, np.int64), *parts])
