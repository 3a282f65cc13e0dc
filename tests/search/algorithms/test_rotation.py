import cmath
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from groverc.search.algorithms.rotation import (
    Iterate,
    final_state,
    fixed_point_iterates,
    matched_iterate,
    optimal_iterations,
    success_chance,
)

SHARES = [Fraction(marked, states) for states in (1, 2, 4, 8, 9, 16, 64) for marked in range(states + 1)]
# floor(π * 10^100), to judge the counts that a float cannot hold.
PI = Fraction(
    31415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679,
    10**100,
)


def by_matrices(share, iterates):
    start = np.array([math.sqrt(share), math.sqrt(1 - share)], dtype=complex)
    state = start.copy()
    for times, oracle, about_start in iterates:
        for _ in range(times):
            state[0] *= cmath.exp(1j * oracle)
            state = -(state + (cmath.exp(1j * about_start) - 1) * start * np.vdot(start, state))
    return state


def test_one_of_eight():
    assert [success_chance(Fraction(1, 8), [Iterate(k)]) for k in range(3)] == [0.125, 0.78125, 0.9453125]


def test_optimum_is_the_first_peak():
    for share in SHARES[1:]:
        chances = [abs(by_matrices(share, [Iterate(k)])[0]) ** 2 for k in range(10)]
        peak = next(k for k in range(9) if chances[k + 1] <= chances[k] + 1e-12)
        assert optimal_iterations(share) == peak, share


@pytest.mark.parametrize("bits", [128, 256, 512])
def test_optimum_is_exact_for_huge_spaces(bits):
    share = Fraction(1, 2**bits)
    best = optimal_iterations(share)
    assert best == math.floor(PI / 4 * 2 ** (bits // 2))
    assert success_chance(share, [Iterate(best)]) == 1
    assert success_chance(share, [Iterate(best // 2)]) == pytest.approx(0.5)
    assert success_chance(share, [Iterate(2001 * best)]) == pytest.approx(1)


def test_any_phases_match_matrices_with_their_global_phase():
    rng = random.Random(1)
    for share in SHARES:
        plain = [Iterate(rng.randrange(7))]
        general = [Iterate(rng.randrange(5), rng.uniform(-4, 4), rng.uniform(-4, 4)) for _ in range(3)]
        for iterates in (plain, general, plain + general, [Iterate(3, 0, 0)]):
            assert np.allclose(final_state(share, iterates), by_matrices(share, iterates))


def test_matched_phases_are_certain_in_the_fewest_rounds():
    for share in filter(None, SHARES):
        iterate = matched_iterate(share)
        assert abs(by_matrices(share, [iterate])[0]) == pytest.approx(1, abs=1e-12), share
        assert iterate.times == math.ceil(math.pi / 4 / math.asin(math.sqrt(share)) - 0.5 - 1e-9)


@pytest.mark.parametrize("bits", [40, 80, 101, 128, 5000])
def test_matched_phases_hold_for_huge_spaces(bits):
    share = Fraction(3, 2**bits)
    assert success_chance(share, [matched_iterate(share)]) == 1


@pytest.mark.parametrize("least", [1, 3, 20, 64])
def test_fixed_point_succeeds_for_every_larger_count(least):
    iterates = fixed_point_iterates(Fraction(least, 64), 0.01)
    for marked in range(least, 65):
        assert abs(by_matrices(Fraction(marked, 64), iterates)[0]) ** 2 >= 0.99 - 1e-12
    assert 2 * len(iterates) <= math.log(2 / 0.1) * math.sqrt(64 / least) + 1
