"""In which order the ANDs and macros of a network are taken, and which of them are temporaries."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.logic.graph import Kind
from groverc.synth.allocate.in_place.flow import OPERATIONS, Flow

_FEW_USERS = 2
_MANY = set(range(-_FEW_USERS - 1, 0))
"""Stands for more users than that."""


def operations(flow: Flow) -> list[int]:
    """As the program has them, unless far fewer values are alive with each as late as it can be.

    That is so where a whole key schedule is written before the rounds that use it.
    """
    kinds, nodes = flow.network.kinds, sorted(flow.terms)
    written = [node for node in nodes if kinds[node] in OPERATIONS]
    late = sorted(written, key=lambda node: -flow.levels[node])
    return late if late != written and _most_alive(flow, late) < 0.9 * _most_alive(flow, written) else written


def _most_alive(flow: Flow, order: Sequence[int]) -> int:
    """With each XOR worked out when it is first read."""
    kinds, terms, pending = flow.network.kinds, flow.terms, dict(flow.pending)
    done, alive, most = set(flow.values), len(flow.values), 0
    for operation in order:
        stack = [operation]
        while stack:
            node = stack[-1]
            if below := [x >> 1 for x in terms[node] if x > 1 and x >> 1 not in done]:
                stack += below
            elif stack.pop() not in done:
                outputs = flow.readers[node] if kinds[node] is Kind.MACRO else [node]
                done.update(outputs)
                alive += len(outputs)
                for literal, times in terms[node].items():
                    pending[literal >> 1] -= times
                    alive -= not pending[literal >> 1]
        most = max(most, alive)
    return most


def short_lived(flow: Flow) -> set[int]:
    """The operations that may be left to their users, to be computed and undone by each.

    Such a one has a single user, or else only reads inputs and has a few, as a round key may.
    """
    kinds = flow.network.kinds
    users: dict[int, set[int]] = {}

    def users_through(reader: int) -> set[int]:
        onward = users[reader]
        # The ANDs of one macro's operands count as that macro.
        is_inner = kinds[reader] is Kind.AND and len(onward) == 1 and kinds[min(onward)] is Kind.MACRO
        return {reader} if kinds[reader] in OPERATIONS and not is_inner else onward

    for node in sorted(flow.terms, reverse=True):
        found = set[int]().union(*map(users_through, flow.readers[node]))
        users[node] = _MANY if node in flow.wanted or len(found) > _FEW_USERS else found

    def has_more_to_overwrite(user: int) -> bool:
        unknown = sum(literal > 1 for literal in flow.terms[user])
        return kinds[user] is Kind.MACRO and unknown > flow.network.data[user].outputs

    def is_round_key(node: int) -> bool:
        reads_inputs = all(kinds[literal >> 1] <= Kind.INPUT for literal in flow.terms[node])
        return reads_inputs and users[node] is not _MANY and all(map(has_more_to_overwrite, users[node]))

    operations = (node for node in users if kinds[node] in OPERATIONS)
    return {node for node in operations if len(users[node]) == 1 or is_round_key(node)}
