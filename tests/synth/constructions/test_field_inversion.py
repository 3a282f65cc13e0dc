"""S-boxes that are an inversion in GF(2^8), against tables made here by polynomial arithmetic."""

from functools import cache
from random import Random

import pytest

from groverc.logic.graph import Kind
from groverc.synth.constructions import field_inversion
from groverc.synth.constructions.parts import Table
from groverc.synth.network import Network
from groverc.synth.style import Style

AES, SM4, CAMELLIA = 0x11B, 0x1F5, 0x169


def times(x, y, modulus):
    product = 0
    for i in reversed(range(8)):
        product = product << 1 ^ (modulus if product >> 7 else 0) ^ (x if y >> i & 1 else 0)
    return product


@cache
def power_map(exponent, modulus):
    results = [1] * 256
    for digit in f"{exponent:b}":
        results = [times(r, r, modulus) for r in results]
        if digit == "1":
            results = [times(r, x, modulus) for x, r in enumerate(results)]
    return results


def affine_map(random):
    images = [random.randrange(256)]
    while len(images) < 256:
        step = random.randrange(256)
        if images[0] ^ step not in images:
            images += [image ^ step for image in images]
    return images


def disguised(entries, seed):
    random = Random(seed)
    before, after = affine_map(random), affine_map(random)
    return [after[entries[x]] for x in before]


def offers(entries, bits=8, gates="toffoli"):
    columns = tuple(sum((entry >> i & 1) << x for x, entry in enumerate(entries)) for i in range(bits))
    return list(field_inversion.offers(Table(8, columns), Style(gates)))


def checked_ands(entries, bits=8, gates="toffoli"):
    (offer,) = offers(entries, bits, gates)
    network = Network(8)
    outputs = offer(network, network.inputs)
    values = [sum(bit << i for i, bit in enumerate(network.evaluate(outputs, x))) for x in range(256)]
    assert values == entries
    return sum(network.kinds[node] is Kind.AND for node in network.cone(outputs))


@pytest.mark.parametrize(("gates", "ands"), [("toffoli", 28), ("native", 32)])
@pytest.mark.parametrize("modulus", [AES, SM4, CAMELLIA])
def test_an_inversion_between_affine_maps_is_built_in_few_ands(modulus, gates, ands):
    assert checked_ands(disguised(power_map(254, modulus), modulus), gates=gates) == ands


def test_a_table_of_multiples_of_an_s_box_takes_no_more():
    entries = disguised(power_map(254, AES), 0)
    assert checked_ands([times(s, 2, AES) | s << 8 | times(s, 3, AES) << 16 for s in entries], 24) == 28


def test_two_s_boxes_can_share_an_address():
    first, second = (disguised(power_map(254, AES), seed) for seed in (0, 1))
    assert checked_ands([s | t << 8 for s, t in zip(first, second, strict=True)], 16) <= 56


def test_variants_of_one_table_share_their_network():
    entries = disguised(power_map(254, AES), 0)
    variants = [[entries[x ^ mask] ^ entries[mask] for x in range(256)] for mask in (0, 1, 0x5A, 0xFF)]
    assert len({offers(variant)[0].boxes[0].network for variant in variants}) == 1


@pytest.mark.parametrize("seed", range(8))
def test_an_inversion_with_two_entries_exchanged_is_declined(seed):
    entries = disguised(power_map(254, AES), seed)
    i, j = Random(seed).sample(range(256), 2)
    entries[i], entries[j] = entries[j], entries[i]
    assert not offers(entries)


def test_other_tables_are_declined():
    inversion = power_map(254, AES)
    assert not offers(inversion, bits=7)
    assert not offers([1, *inversion[1:]])
    assert not offers([entry ^ x for x, entry in enumerate(inversion)])
    assert not offers(Random(0).sample(range(256), 256))
    for exponent in (1, 3, 7, 31):
        assert not offers(power_map(exponent, AES))
