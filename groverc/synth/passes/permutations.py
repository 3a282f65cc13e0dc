"""Finding the small permutations that are written as bitwise logic, so that they can be done in place.

A cluster grows from each AND until all that the rest of the network reads of it is a bijection of its leaves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_

from groverc.logic.graph import Kind
from groverc.synth.network import Network
from groverc.synth.permutations import MAX_BITS, in_place_routine
from groverc.synth.permutations.cluster import Cluster, Permutation
from groverc.synth.permutations.editor import Editor, Make

_BRANCHES = 3
# Work is counted in clusters tried. It is mostly earned by finds, so other logic is only sampled.
_WORK_AT_FIRST, _WORK_PER_SEED, _WORK_PER_FIND, _MOST_WORK_ON_A_SEED = 1500, 1 / 16, 100, 24


def replace_permutations(
    network: Network, roots: Sequence[int], most_bits: int, make: Make
) -> tuple[Network, list[int]]:
    """A network in which `make` has built each permutation of 3 to `most_bits` bits, if there are any."""
    seeds = [node for node in network.cone(roots) if network.kinds[node] in (Kind.AND, Kind.MUX)]
    if most_bits < 3 or len(seeds) < 2:
        return network, list(roots)
    finder = _Finder(Editor(network, roots), min(most_bits, MAX_BITS))
    skipped = finder.sweep(seeds)
    if not finder.finds:
        return network, list(roots)
    # The finds pay for a look at what was passed over, going back from where they began.
    finder.sweep(skipped[::-1])
    return finder.editor.export(make)


class _Finder:
    def __init__(self, editor: Editor, most_bits: int) -> None:
        self.editor, self.most_bits = editor, most_bits
        self.finds = 0
        self.work: float = _WORK_AT_FIRST

    def sweep(self, seeds: list[int]) -> list[int]:
        """Returns the seeds that there was no work left for."""
        skipped = []
        for seed in seeds:
            self.work += _WORK_PER_SEED
            if self.work < 0:
                skipped.append(seed)
            elif seed in self.editor.sources and self._grow(seed):
                self.finds += 1
                self.work += _WORK_PER_FIND
        return skipped

    def _grow(self, seed: int) -> bool:
        """A permutation with an affine output is likely a part of a larger one, so it is a last resort."""
        part = None
        for cluster in self._clusters(seed):
            found = cluster.permutation()
            if found is None or not _is_worthwhile(cluster, found):
                continue
            if _has_affine_output(found.images):
                part = part or (cluster, found)
            elif self._replace(cluster, found, seed):
                return True
        return part is not None and self._replace(*part, seed)

    def _clusters(self, seed: int) -> Iterator[Cluster]:
        """Those of the right size that a short depth-first search meets."""
        pending = [{seed}]
        tried: list[set[int]] = []
        while pending and len(tried) < _MOST_WORK_ON_A_SEED:
            self.work -= 1
            cluster = Cluster(self.editor, pending.pop())
            if cluster.is_small and cluster.gates not in tried:
                if 3 <= len(cluster.leaves) <= self.most_bits and cluster.ands > 1:
                    yield cluster
                pending += [cluster.gates | gates for gates in reversed(cluster.extensions()[:_BRANCHES])]
            tried.append(cluster.gates)

    def _replace(self, cluster: Cluster, found: Permutation, seed: int) -> bool:
        editor, leaves = self.editor, set[int]().union(*cluster.leaves)
        place = max(min(editor.places[x] for x in cluster.gates), *(editor.places[x] for x in leaves))
        if not editor.delay((read.reader for read in cluster.reads), place, leaves):
            return False
        outputs = editor.add_permutation(found.images, cluster.leaves, place, editor.lines[seed])
        for read, use in zip(cluster.reads, found.uses, strict=True):
            new = {output for j, output in enumerate(outputs, 1) if use >> j & 1}
            editor.redirect(read.reader, read.nodes, new, negated=use & 1)
        editor.remove(cluster.gates)
        return True


def _is_worthwhile(cluster: Cluster, found: Permutation) -> bool:
    """The allocator does updates in place by itself, and a leaf that is passed on as it is does not die."""
    if any(read.nodes in cluster.leaves for read in cluster.reads):
        return False
    if not cluster.is_updates():
        return True
    routine = in_place_routine(found.images)
    return routine is not None and routine.toffolis <= cluster.ands


@lru_cache(maxsize=4096)
def _has_affine_output(images: tuple[int, ...]) -> bool:
    """An output is affine if it is so on each step that clears the lowest bit of the input."""
    nonlinear = reduce(
        or_, (y ^ images[x & x - 1] ^ images[x & -x] ^ images[0] for x, y in enumerate(images))
    )
    return nonlinear != len(images) - 1
