"""The surface code, against figures recorded from qdk 1.33.1 and against the model's own inequalities."""

import math
from fractions import Fraction

import pytest

from groverc import Cost, GrovercError
from groverc.machines.surface_code import Logical, Model, on_surface_code


@pytest.mark.parametrize(
    ("logical", "distance", "qubits", "nanoseconds"),
    [
        (Logical(20, 1000, 0, 0, 10), 13, 261_612, 15_652_000),
        (Logical(20, 0, 7000, 0, 10), 15, 186_540, 42_060_000),
        (Logical(30, 10**4, 10**4, 1000, 10), 17, 332_506, 394_468_000),
        (Logical(60, 10**7, 0, 0, 10), 23, 784_374, 276_000_092_000),
        (Logical(300, 10**10, 0, 0, 10), 31, 2_240_740, 372_000_000_124_000),
        (Logical(3000, 10**12, 0, 0, 10), 37, 18_336_168, 44_400_000_000_148_000),
    ],
)
def test_it_gives_what_qdk_does(logical, distance, qubits, nanoseconds):
    found = on_surface_code(logical, Model(), 1)
    assert (found.distance, found.qubits, found.seconds) == (distance, qubits, nanoseconds / 10**9)


@pytest.mark.parametrize("power", [20, 128, 2000])
@pytest.mark.parametrize("error_rate", [1e-5, 1e-3, 9e-3])
def test_the_distance_is_the_least_and_the_rounds_suffice_at_any_size(power, error_rate):
    found = on_surface_code(Logical(100, 2**power, 0, 0, 0), Model(error_rate), 1)
    steps, rate, part = 3 * 2**power, Fraction(str(error_rate)), Fraction(1, 2000)

    def error(distance):
        return 230 * steps * Fraction(3, 100) * (100 * rate) ** ((distance + 1) // 2)

    assert error(found.distance) <= part < error(found.distance - 2)
    assert found.cycles == steps * found.distance
    for _ in range(found.distillation_rounds):
        rate = 35 * rate**3
    assert rate * 4 * 2**power <= part
    assert found.qubits == 230 * 2 * found.distance**2 + found.factory_qubits
    assert found.factory_qubits > 0


def test_clifford_gates_need_no_factory_and_one_toffoli_waits_for_its_states():
    assert on_surface_code(Logical(2, 0, 0, 0, 2), Model(), 1).factories == 0
    one = on_surface_code(Logical(3, 1, 0, 0, 3), Model(), 1)
    assert one.factories == 4
    assert one.cycles > 6 * one.distance


def test_t_gates_that_no_toffoli_accounts_for_are_charged():
    assert Logical.of(Cost(5, 2, 20, 9, 9, 3, 1), 4) == Logical(5, 2, 6, 3, 5)


@pytest.mark.parametrize("name", ["error_rate", "cycle_ns", "error_budget", "classical_rate"])
@pytest.mark.parametrize(
    "value", [0, -1, math.nan, math.inf, 10**400, True, "0.001"], ids=lambda x: str(x)[:6]
)
def test_bad_settings_are_refused(name, value):
    with pytest.raises(GrovercError, match=f"{name} is a number above 0"):
        Model(**{name: value})
