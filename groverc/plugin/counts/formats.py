"""The table of result formats."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from groverc.plugin.counts import azure, braket, cirq, pytket, qiskit, wrappers
from groverc.plugin.counts.contents import Contents


class Format(NamedTuple):
    title: str
    order: Literal["little", "big"] | None
    """Where its outcomes have their first qubit, if it says: rightmost or lowest, or leftmost or highest."""
    peel: Callable[[Mapping[Any, Any], Contents], Contents | None] | None = None
    """Takes one layer off a mapping that it knows, and gives None for any other."""


FORMATS = {
    "qiskit": Format("Qiskit", "little", qiskit.peel),
    "ionq": Format("IonQ", "little"),
    "cirq": Format("Cirq", "big", cirq.peel),
    "pennylane": Format("PennyLane", "big"),
    "braket": Format("Braket", "big", braket.peel),
    "pytket": Format("pytket", "big", pytket.peel),
    "azure": Format("Azure Quantum", None, azure.peel),
    "json": Format("JSON", None, wrappers.peel),
}
"""Tried in this order. A key is what `Contents.vendor` and the option `order` call the format."""

ORDERS = {name: row.order for name, row in FORMATS.items() if row.order} | {"little": "little", "big": "big"}


def names_of(order: str) -> str:
    """All that the option `order` may call it, in words."""
    return ", ".join(name for name, row in FORMATS.items() if row.order == order) + f" or {order}"
