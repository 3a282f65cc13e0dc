"""Every oracle is checked as it is compiled."""

from dataclasses import replace

import pytest

import groverc
from groverc.circuit.gates import Gate
from groverc.compiler import compiled
from support.searches import problem


def test_a_wrong_oracle_is_caught(monkeypatch):
    honest = compiled.phase_oracle

    def faulty(*args, **options):
        oracle = honest(*args, **options)
        return replace(oracle, block=replace(oracle.block, steps=(*oracle.block.steps, Gate("z", (0,)))))

    monkeypatch.setattr(compiled, "phase_oracle", faulty)
    with pytest.raises(groverc.InternalError, match="wrong oracle"):
        groverc.compile(problem("var x: uint[4]", "require x % 5 == 1"))
