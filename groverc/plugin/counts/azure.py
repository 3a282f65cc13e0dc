"""Azure Quantum's histograms, in versions 1 and 2. The program, not the format, decides their bit order."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.plugin.counts.contents import Contents


def peel(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    if not isinstance(histogram := data.get("Histogram"), list):
        return None
    if not all(isinstance(entry, Mapping) for entry in histogram):
        return replace(outer, data=list(zip(histogram[::2], histogram[1::2], strict=True)))
    return replace(outer, data=[(_outcome(entry), entry["Count"]) for entry in histogram])


def _outcome(entry: Mapping[str, Any]) -> Any:
    """A tuple is a mapping in `Outcome`, whose keys may have been sorted since."""
    outcome = entry.get("Outcome")
    return outcome if isinstance(outcome, list) else str(entry["Display"])
