"""Each option is declared once, and means the same wherever it is taken."""

import inspect
import json
import pydoc

import numpy as np
import pytest

import groverc
from groverc.cli import main
from groverc.options import AllOptions, CompileOptions, SearchOptions, declared

PROBLEM = groverc.parse("var x: uint[3]\nrequire x == 1")
GOAL = groverc.parse("var x: uint[3]\nminimize x")
WHOLE = {"max_qubits": 9, "solutions": 1, "iterations": 1, "at_least": 1}


@pytest.mark.parametrize(
    ("function", "group"),
    [
        *((function, CompileOptions) for function in (groverc.compile, groverc.Oracle, groverc.count)),
        (groverc.Oracle.search, SearchOptions),
        *(
            (function, AllOptions)
            for function in (groverc.run, groverc.estimate, groverc.route, groverc.draw)
        ),
    ],
)
def test_help_shows_each_keyword_with_its_default(function, group):
    parameters, page = inspect.signature(function).parameters, pydoc.render_doc(function)
    for name, option in declared(group).items():
        assert parameters[name].default == option.default
        assert f"{name}:" in page


def test_every_command_has_each_flag():
    for command in main.commands.values():
        assert set(declared(AllOptions)) - {option.name for option in command.params} == {"phases"}


def test_an_estimate_takes_phases():
    options = {"phases": (1.0, 2.0), "iterations": 2}
    estimate, search = groverc.estimate(PROBLEM, **options), groverc.compile(PROBLEM).search(**options)
    assert (estimate.predicted, estimate.search) == (search.predicted, search.cost)
    assert estimate.predicted != groverc.estimate(PROBLEM, iterations=2).predicted


@pytest.mark.parametrize("name", WHOLE)
def test_a_whole_number_may_be_numpys_but_no_bool(name):
    def estimate(value):
        return json.dumps(groverc.estimate(GOAL, **{"threshold": 2, name: value}).as_dict())

    assert estimate(np.int64(WHOLE[name])) == estimate(WHOLE[name])
    for wrong in (True, 2.0):
        with pytest.raises(groverc.GrovercError, match=f"{name} is a whole number"):
            estimate(wrong)


def test_a_threshold_is_any_finite_number_but_no_bool():
    def estimate(value):
        return json.dumps(groverc.estimate(GOAL, threshold=value).as_dict())

    assert estimate(np.int64(2)) == estimate(2) == estimate(1.5)
    for wrong in (True, "2", float("nan")):
        with pytest.raises(groverc.GrovercError, match="threshold is a number"):
            estimate(wrong)


def test_an_option_of_the_other_group_is_refused():
    with pytest.raises(TypeError, match="exact"):
        groverc.compile(PROBLEM, exact=True)
    with pytest.raises(TypeError, match="gates"):
        groverc.compile(PROBLEM).search(gates="toffoli")
    with pytest.raises(groverc.GrovercError, match="no keyword 'exact'"):
        groverc.count(PROBLEM, exact=True)
