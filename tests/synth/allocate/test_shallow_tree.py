"""The trees, run on plain bits."""

import random

import pytest

from groverc.synth.allocate.shallow_tree import shallow_tree


def run(tree, leaves, clean, bits):
    """A used wire is negated before it is written again, since it is 1 wherever that matters."""
    wires, used = [*bits, *[0] * clean], set(range(leaves))
    for target, once, twice in tree.nodes:
        wires[target] ^= (target in used) ^ (wires[once] & wires[twice])
        used.add(target)
    return all(wires[wire] for wire in tree.results)


@pytest.mark.parametrize("top", [1, 2, 3])
@pytest.mark.parametrize("clean", [2, 3, 5, 9])
def test_a_tree_is_the_and_of_its_leaves(clean, top):
    for leaves in (1, 2, 3, 4, 7, 10):
        tree = shallow_tree(leaves, clean, top)
        assert len(tree.results) <= top
        for code in range(1 << leaves):
            bits = [code >> i & 1 for i in range(leaves)]
            assert run(tree, leaves, clean, bits) == all(bits)


def test_a_wide_tree_is_false_where_a_few_leaves_are():
    rng, tree = random.Random(0), shallow_tree(90, 2, 2)
    for zeros in [0, *[1, 2, 3, 5] * 150]:
        bits = [1] * 90
        for i in rng.sample(range(90), zeros):
            bits[i] = 0
        assert run(tree, 90, 2, bits) == (not zeros)


def test_two_clean_wires_keep_the_depth_far_below_linear():
    assert shallow_tree(256, 2, 2).layers < 2 * shallow_tree(32, 2, 2).layers


def test_there_is_no_tree_without_a_clean_wire():
    assert shallow_tree(5, 0, 2) is None
