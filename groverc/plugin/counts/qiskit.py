"""Qiskit's `Result.to_dict`, its samplers' results as IBM's `RuntimeEncoder` saves them, and its keys."""

from __future__ import annotations

import base64
import math
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.errors import GrovercError, LimitError
from groverc.plugin.counts.contents import Contents, Key, Registers, short, tally, whole_number

_MOST_BYTES = 1 << 27


def peel(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    if data.get("success") is False:
        raise GrovercError(f"this is the result of a job that failed: {short(data.get('status'))}")
    outer = replace(outer, vendor="qiskit")
    if "__type__" in data:
        return replace(outer, data=data["__value__"])
    if "quasi_dists" in data:
        about = (data.get("metadata") or [{}])[0]
        return replace(outer, data=data["quasi_dists"], shots=whole_number(about.get("shots")) or outer.shots)
    if "array" in data and "num_bits" in data:
        width = int(data["num_bits"])
        return replace(outer, data=_bit_array(data["array"], width), width=width)
    if isinstance(header := data.get("header"), Mapping) and header.get("creg_sizes") and "data" in data:
        sizes = tuple((str(name), int(size)) for name, size in header["creg_sizes"])
        width = sum(size for _, size in sizes)
        if header.get("memory_slots", width) != width or not all(0 < size < 1e6 for _, size in sizes):
            raise GrovercError("some bits of this result are in no register, or in several")
        return replace(outer, data=data["data"], sizes=sizes)
    return None


def split(contents: Contents, bits: int) -> Contents:
    """One key holds all registers, the first of them lowest: as the header lists them, or between spaces."""
    data, sizes = contents.data, contents.sizes
    if not isinstance(data, Mapping | list):
        return contents
    weights = tally(data)
    if not sizes:
        if not any(isinstance(key, str) and " " in key for key in weights):
            return contents
        shapes = {tuple(map(len, str(key).split()))[::-1] for key in weights}
        if len(shapes) > 1:
            raise GrovercError("the outcomes differ in the number or the widths of their registers")
        (widths,) = shapes
        if sum(widths) == bits:  # anyone may put spaces between bits
            return replace(contents, data={str(key).replace(" ", ""): n for key, n in weights.items()})
        sizes = tuple((f"number {place} from the right", size) for place, size in enumerate(widths, 1))
    width = sum(size for _, size in sizes)
    numbers = [(_number(key, width), weight) for key, weight in weights.items()]
    registers, start = {}, 0
    for name, size in [("result", width)] if width == bits else sizes:
        counts: dict[int, float] = defaultdict(int)
        for number, weight in numbers:
            counts[(number >> start) % (1 << size)] += weight
        registers[name], start = {"counts": counts, "num_bits": size}, start + size
    return replace(contents, data=Registers(registers, named=bool(contents.sizes)), vendor="qiskit")


def _number(key: Key, width: int) -> int:
    text = str(key).replace(" ", "")
    if re.fullmatch("0x.*|0b.*|[01]+", text) and isinstance(key, str):
        number = int(text, 16 if text.startswith("0x") else 2)
        if not number >> width:
            return number
    raise GrovercError(f"the outcome {short(key)} is not one of this result's {width} bits")


def _bit_array(array: Any, width: int) -> Counter[int]:
    """A row of bytes for each shot, the highest first."""
    rows = _npy_rows(array["__value__"]) if isinstance(array, Mapping) else Counter(map(_row, array))
    counts: Counter[int] = Counter()
    for row, count in rows.items():
        if len(row) != (width + 7) // 8:
            raise ValueError
        counts[int.from_bytes(row, "big") % (1 << width)] += count
    return counts


def _row(values: Any) -> bytes:
    return bytes(list(values))


def _npy_rows(text: str) -> Counter[bytes]:
    """NumPy's file format, compressed and in base 64."""
    stream = zlib.decompressobj()
    try:
        blob = stream.decompress(base64.b64decode(text), _MOST_BYTES)
    except zlib.error:
        raise ValueError from None
    if stream.unconsumed_tail:
        raise LimitError(f"the samples of this result unpack to more than {_MOST_BYTES >> 20} MB")
    header, _, body = blob[10:].partition(b"\n")
    shape = re.search(rb"'shape': \((.*?)\)", header)
    if not (stream.eof and blob.startswith(b"\x93NUMPY") and b"u1'" in header and shape):
        raise ValueError
    *sweep, shots, size = map(int, re.findall(rb"\d+", shape[1]))
    if math.prod(sweep) > 1:
        raise GrovercError(f"these are the results of {math.prod(sweep)} circuits", hint="keep one of them")
    if len(body) != shots * size or not size:
        raise ValueError
    if b"'fortran_order': True" in header:
        return Counter(body[shot::shots] for shot in range(shots))
    return Counter(body[start : start + size] for start in range(0, len(body), size))
