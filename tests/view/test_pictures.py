import math
import sys
import warnings
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import matplotlib.figure
import matplotlib.style
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import groverc
from groverc.circuit.netlist import SELECT, Step
from groverc.view import picture as pictures
from groverc.view.amplitudes import choose_bars, heights
from groverc.view.circuit import circuit_diagram, step_symbols
from groverc.view.success import solution_share, success_curve

ROOT = Path(__file__).parents[2]
FIVE = "var x: uint[3]\nrequire x == 5"
LONG = "a_name_that_goes_on_" * 5
ODD = f'var {LONG}: ["$a_1$ <b>&", "東京", "bell\\x07", "{"W" * 300}"]\nrequire {LONG} == "東京"'


def search_of(text, **options):
    return groverc.compile(groverc.parse(text)).search(**options)


def words(picture):
    tree = ElementTree.fromstring(picture.to_bytes("svg"))
    return [element.text for element in tree.iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.parametrize("text", ["(a & b | c & d) & (e ^ c)", "var a, b: uint[2]\nrequire a > b"])
def test_the_drawn_gates_mark_the_solutions_and_restore_the_wires(text):
    oracle = groverc.compile(groverc.parse(text), gates="toffoli")
    sections = {section.name: section.content for section in circuit_diagram(oracle.search()).sections}
    symbols = [
        symbol for name in ("compute", "mark", "uncompute") for column in sections[name] for symbol in column
    ]
    for code in range(1 << oracle.problem.bits):
        state, sign = code, False
        for symbol in symbols:
            holds = all(state >> row & 1 == int(kind) for row, kind in symbol.items() if kind != "flip")
            flips = sum(1 << row for row, kind in symbol.items() if kind == "flip")
            state, sign = state ^ flips * holds, sign ^ (holds and not flips)
        assert (state, sign) == (code, oracle.problem.is_solution(code))


def test_a_step_that_is_no_and_is_a_box_on_its_target_and_the_wires_it_reads():
    formulas, step = [], Step(4, SELECT, ((0,), (2, 4), (6,)))
    assert step_symbols(step, formulas) == [{0: "read", 1: "read", 2: "read", 3: "read", 4: "f1"}]
    assert formulas == [step]
    assert step_symbols(Step(2, 0b0010, ((0,), (2,))), formulas) == [{0: "1", 1: "0", 2: "flip"}]


def test_a_large_circuit_is_folded_and_its_blocks_add_up():
    oracle = groverc.compile(groverc.load(ROOT / "benchmarks/problems/factor8.gq"))
    diagram = circuit_diagram(oracle.search())
    assert [(wire.name, wire.bundle) for wire in diagram.wires[:2]] == [("p", 8), ("q", 8)]
    costs = [section.content.lines[1] for section in diagram.sections[1:4]]
    assert sum(int(cost.removesuffix(" CX").replace(",", "")) for cost in costs) == oracle.cost.cx


def test_bars_are_what_flipping_and_reflecting_give():
    state, marked = np.full(32, 32**-0.5), [3, 9, 20]
    for done in range(6):
        state[marked] *= -1
        assert heights(Fraction(3, 32), 32, done, flipped=True) == pytest.approx(
            (state[3], state[0], state.mean())
        )
        state = 2 * state.mean() - state
        assert heights(Fraction(3, 32), 32, done + 1)[:2] == pytest.approx((state[3], state[0]))


@pytest.mark.parametrize("condition", ["x % 1000 == 7", "x != 77", "x * x == 2", "x >= 0"])
def test_sampled_bars_show_each_kind_of_input_that_there_is(condition):
    search = search_of(f"var x: uint[12]\nrequire {condition}")
    bars = choose_bars(search, solution_share(search)[0])
    assert all(bar.solution == eval(condition, {"x": int(bar.label)}) for bar in bars)
    assert {bar.solution for bar in bars} == {eval(condition, {"x": x}) for x in range(4096)}


@pytest.mark.parametrize("iterations", [None, 0, 50, 10**6])
def test_the_curve_is_the_squared_sine_of_the_true_count(iterations):
    search = search_of(FIVE, solutions=3, iterations=iterations)
    curve, _ = success_curve(search, solution_share(search)[0])
    assert search.iterations in curve
    for stop, chance in curve.items():
        assert chance == pytest.approx(math.sin((2 * stop + 1) * math.asin(8**-0.5)) ** 2, abs=1e-6)


@pytest.mark.parametrize("options", [{"exact": True}, {"at_least": 1}, {"start": [("h", 0), ("x", 2)]}])
def test_the_curve_meets_the_prediction_of_other_searches(options):
    search = search_of(FIVE, **options)
    assert success_curve(search, solution_share(search)[0])[0][search.iterations] == search.predicted


@pytest.mark.parametrize("what", ["circuit", "amplitudes", "success", "result"])
@pytest.mark.parametrize("source", ["twenty bits", "odd text"])
def test_no_text_is_clipped_or_overlaps_another(what, source):
    if source == "twenty bits":
        problem = groverc.load(ROOT / "benchmarks/problems/sat20.cnf")
    else:
        problem = groverc.parse(ODD, name=f"${LONG}$.gq")
    picture = (
        groverc.draw(groverc.run(problem, iterations=3, seed=1))
        if what == "result"
        else groverc.draw(problem, what)
    )
    with matplotlib.style.context(["default", pictures._STYLE]), warnings.catch_warnings(action="ignore"):
        figure = matplotlib.figure.Figure()
        picture._paint(figure)
        renderer = FigureCanvasAgg(figure).get_renderer()
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        drawn = []
        renderer.draw_text = lambda *arguments, mtext=None, **options: drawn.append(mtext)
        figure.draw(renderer)
        boxes = [(text.get_window_extent(renderer).padded(-1), text.get_text()) for text in drawn if text]
    assert len(boxes) > 8
    assert [text for box, text in boxes if figure.bbox.count_contains(box.corners()) < 4] == []
    assert [(a, b) for (one, a), (other, b) in combinations(boxes, 2) if one.overlaps(other)] == []


@pytest.mark.filterwarnings("error")
def test_users_text_stays_text():
    picture = groverc.draw(groverc.run(groverc.parse(ODD), iterations=0, seed=1))
    labels = words(picture)
    assert any("$a_1$ <b>&" in label for label in labels)
    assert any("東京" in label for label in labels)
    assert any("bell\\x07" in label for label in labels)
    assert picture.notes == ()
    assert picture.to_bytes("png").startswith(b"\x89PNG")
    assert picture.notes == ("the font of a PNG lacks some of these characters; an SVG shows them",)
    assert list(picture._repr_mimebundle_()[0]) == ["image/svg+xml"]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("var x: uint[8]\nrequire x == 5", {"iterations": 1}, "Outcomes of 1,000 shots"),
        ("var x: int[5]\nminimize x * x - 7 * x", {}, "Minimum: -12"),
        ("var x: uint[3]\nrequire x > 5", {"all": True}, "x=7"),
        ("var x: uint[3]\nrequire x * x == 2", {"solutions": "unknown"}, "0 solutions found"),
        ("var x: uint[3]\ncollide x % 7", {}, "A collision"),
    ],
)
def test_every_kind_of_result_has_a_picture(text, options, expected):
    assert expected in words(groverc.draw(groverc.run(groverc.parse(text), seed=1, **options)))


def test_a_histogram_accounts_for_every_shot():
    counts = {f"{code:06b}": 100 + code for code in range(64)}
    labels = words(
        groverc.draw(groverc.decode(groverc.parse("var x: uint[6]\nrequire x > 30"), counts, order="big"))
    )
    shown = [label.replace(",", "").removesuffix("in all").strip() for label in labels]
    assert sum(int(label) for label in shown if label.isdigit()) == sum(counts.values())


@pytest.mark.parametrize("format", ["svg", "png"])
def test_the_bytes_do_not_depend_on_the_run_or_on_matplotlibs_settings(format, tmp_path):
    first = groverc.draw(groverc.parse(FIVE), "success").to_bytes(format)
    with matplotlib.rc_context({"font.size": 20, "text.usetex": True, "savefig.bbox": "tight"}):
        groverc.draw(search_of(FIVE), "success").save(tmp_path / f"curve.{format.upper()}")
        assert matplotlib.rcParams["font.size"] == 20
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [first]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda five: groverc.draw(five, "bars"), "what is one of"),
        (lambda five: groverc.draw(five, "amplitudes", exact=True), "real amplitudes"),
        (lambda five: groverc.draw(groverc.compile(five).search(), iterations=1), "planned already"),
        (lambda five: groverc.draw(groverc.run(five), "circuit"), "one picture"),
        (lambda five: groverc.draw(five).save("five.pdf"), ".svg or .png"),
        (lambda five: groverc.draw("five.gq"), "expected a problem"),
    ],
)
def test_refusals_name_their_cause(draw, message):
    with pytest.raises(groverc.GrovercError, match=message):
        draw(groverc.parse(FIVE))


def test_a_missing_matplotlib_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(groverc.BackendError, match=r"groverc\[plot\]"):
        groverc.draw(groverc.parse(FIVE))
