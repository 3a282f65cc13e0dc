"""Many XORs of the same literals, with few gates."""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from groverc.logic.graph import TRUE
from groverc.synth.network import Network

_PAIRING_WORK = 40_000


def shared_parities(network: Network, forms: list[set[int]], least_uses: int = 3) -> list[int]:
    """The XOR of each set, with the pairs that many sets share made once (Paar's heuristic)."""
    if sum(len(form) ** 2 for form in forms) <= _PAIRING_WORK:
        pairs = Counter(pair for form in forms for pair in combinations(sorted(form - {TRUE}), 2))
        while pairs:
            a, b = max(pairs, key=pairs.__getitem__)
            if pairs[a, b] < least_uses:
                break
            both = network.xor(a, b)
            for form in forms:
                if a in form and b in form:
                    form -= {a, b}
                    for other in form - {TRUE}:
                        pairs[min(a, other), max(a, other)] -= 1
                        pairs[min(b, other), max(b, other)] -= 1
                        pairs[min(both, other), max(both, other)] += 1
                    form ^= {both}
            del pairs[a, b]
    return [network.parity(form) for form in forms]
