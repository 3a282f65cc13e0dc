"""Reads the counts that SDKs and vendors save as JSON. A format is a module, and a row of `formats`."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any, NamedTuple

from groverc.errors import GrovercError
from groverc.plugin.counts.contents import Key, tally
from groverc.plugin.counts.envelopes import unwrap
from groverc.plugin.counts.outcomes import codes_of

__all__ = ["read_counts", "read_with_notes"]

_PROBABILITY_SHOTS = 1_000_000


class Reading(NamedTuple):
    counts: dict[int, int]
    notes: tuple[str, ...]
    """Whatever was assumed or left out."""


def read_counts(data: Any, bits: int, order: str | None = None) -> dict[int, int]:
    """Turn parsed JSON into counts by code, where measured qubit i is bit i of `bits`.

    `data` maps outcomes to counts or probabilities, or lists one outcome a shot, perhaps inside a vendor's
    envelope. `order` is as for `groverc.decode`, and may be left out only where the format fixes it.
    Probabilities are scaled to the envelope's `shots`, or else to a million.
    """
    return read_with_notes(data, bits, order).counts


def read_with_notes(data: Any, bits: int, order: str | None = None, keys: str | None = None) -> Reading:
    """`keys` says whether outcomes such as "10" are binary or decimal."""
    contents = unwrap(data, bits)
    notes = list(contents.notes)
    weights = tally(contents.data)
    codes = codes_of(list(weights), contents, bits, order, keys, notes)
    answers: Counter[int] = Counter()
    others: Counter[int] = Counter()
    for key, count in _whole(weights, contents.shots, notes).items():
        answers[codes[key] % (1 << bits)] += count
        others[codes[key] >> bits] += count
    if not answers.total():
        raise GrovercError("the counts hold no shots")
    _check_left_out(+answers, +others, bits)
    if any(others) or (contents.width or 0) > bits or any(_is_longer(key, bits) for key in weights):
        notes.append(f"the outcomes have more than this problem's {bits} bits; the first {bits} were read")
    return Reading(dict(sorted((+answers).items())), tuple(notes))


def _is_longer(key: Key, bits: int) -> bool:
    return not isinstance(key, int) and len(key) > bits and key[:2] not in ("0x", "0b")


def _whole(weights: dict[Key, float], shots: int | None, notes: list[str]) -> dict[Key, int]:
    total, whole = sum(weights.values()), all(weight == int(weight) for weight in weights.values())
    if whole and total != 1:
        return {key: int(weight) for key, weight in weights.items()}
    if not 0.99 <= total <= 1.01:
        raise GrovercError("these are neither whole counts nor probabilities that add up to 1")
    scale = 1.0
    if min(weights.values()) < 0:  # error mitigation gives such
        notes.append("negative quasi-probabilities were taken as 0, and the rest scaled to add up to 1")
        scale = sum(weight for weight in weights.values() if weight > 0)
    if shots is None and all(isinstance(weight, int) for weight in weights.values()):
        shots = 1
    elif shots is None:
        shots = _PROBABILITY_SHOTS
        notes.append("these are probabilities, shown as counts out of a million")
    return {key: round(max(0, weight) * shots / scale) for key, weight in weights.items()}


def _check_left_out(answers: Counter[int], others: Counter[int], bits: int) -> None:
    """Past the answer come ancillas, which end as 0, and erasing measurements, which are fair coins."""
    shots = others.total()
    most = max((count for code, count in others.items() if code), default=0)
    if most > shots / 2 + 2.5 * math.sqrt(shots) or (most and not any(answers)):  # five standard errors
        raise GrovercError(
            f"the outcomes have more than this problem's {bits} bits, and the others do not look like "
            "ancillas: the answer may be among them",
            hint="check the problem, its parameters and the order; or keep only the bits of the unknowns",
        )
