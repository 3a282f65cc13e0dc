import math
import os
import random
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from groverc.check import proof, quick_check, verify_gates
from groverc.check.claims import sampling
from groverc.check.sat import prover
from groverc.circuit.gates import GATES, Gate, expand
from groverc.circuit.peephole import cancel_neighbours
from groverc.circuit.program import Block, Call
from groverc.errors import GrovercError, InternalError
from groverc.frontend import load, parse
from groverc.synth import Options, phase_oracle, value_oracle
from support.gate_programs import evolve
from support.programs import random_program

BENCH = sorted(
    p for p in (Path(__file__).parents[2] / "benchmarks/problems").iterdir() if p.suffix != ".json"
)
OBJECTIVES = ("cx", "t", "qubits", "depth")
SMALL = [
    "var a, b: uint[2]\nrequire a < b",
    "var x: uint[5]\nrequire x == 11 or x == 20",
    "var a, b: uint[2]\nvar c: bool\nrequire a + b + c == 3",
    "(a | b | ~c) & (~a | d | e) & (b | ~d | ~e) & (c | e)",
    "var a, b: uint[3]\nrequire a * b == 6",
    "var i: uint[3]\nrequire [3, 1, 4, 1, 5, 9, 2, 6][i] > 3",
]


def gates(text):
    steps = [step.split() for step in text.split(";") if step.strip()]
    return [Gate(name, tuple(map(int, qubits))) for name, *qubits in steps]


def oracle(problem, *options, **keywords):
    synthesis = phase_oracle(problem.graph, problem.predicate, Options(*options), **keywords)
    return synthesis.block, synthesis.width


@pytest.fixture
def sat_only(monkeypatch):
    """Leave the solver to find every proof and every counterexample."""
    monkeypatch.setattr(sampling, "_INSTANT_BITS", 0)
    monkeypatch.setattr(sampling.Sampler, "failing_case", lambda *_: None)
    monkeypatch.setattr(proof, "MAX_BITS", -99)


@pytest.mark.parametrize("path", BENCH, ids=lambda path: path.name)
def test_the_benchmarks_are_proved(path):
    problem = load(path)
    assert verify_gates(problem, *oracle(problem)).proved


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("condition", ["a + b == c", "a < b"])
def test_wide_arithmetic_is_proved(objective, condition):
    problem = parse(f"var a, b, c: uint[40]\nrequire {condition}")
    verdict = verify_gates(problem, *oracle(problem, objective))
    assert verdict.proved and verdict.method in ("sat", "structural")


@pytest.mark.skipif("GROVERC_PUBLIC_DATA" not in os.environ, reason="needs the public data")
def test_a_satlib_file_is_proved():
    problem = load(Path(os.environ["GROVERC_PUBLIC_DATA"]) / "cnf/uf100-01.cnf")
    assert verify_gates(problem, *oracle(problem)).proved


@pytest.mark.parametrize("options", [("cx", "toffoli"), ("t", "clifford+t"), ("cx", "native", None, "table")])
def test_every_form_is_proved(options):
    for text in SMALL[:4]:
        problem = parse(text)
        block, width = oracle(problem, *options, controlled=True)
        assert verify_gates(problem, block, width, control=problem.bits)
        assert not verify_gates(problem, block, width)
        results = [problem.predicate, problem.graph.xor(*problem.graph.inputs[:2]) ^ 1]
        value = value_oracle(problem.graph, results, Options(*options))
        assert verify_gates(problem, value.block, value.width, results=results, kind="flip")
        wrong = verify_gates(problem, value.block, value.width, results=results[::-1], kind="flip")
        assert "gives the output" in wrong.reason


@pytest.mark.parametrize("controlled", [False, True])
def test_any_angle_is_proved(controlled, sat_only):
    for text in SMALL:
        problem = parse(text)
        block, width = oracle(problem, angle=1.234, controlled=controlled)
        control = problem.bits if controlled else None
        assert verify_gates(problem, block, width, angle=1.234, control=control)
        assert "instead of" in verify_gates(problem, block, width, angle=1.2341, control=control).reason


def mutate(rng, steps, width):
    steps = list(steps)
    at = rng.randrange(len(steps))
    gate = steps[at]
    match rng.choice(["drop", "move", "negate", "stray", "swap", "swap"]):
        case "drop":
            del steps[at]
        case "move" if len(gate.qubits) < width:
            other = rng.choice([qubit for qubit in range(width) if qubit not in gate.qubits])
            steps[at] = gate._replace(qubits=(other, *gate.qubits[1:]))
        case "negate":
            steps[at : at + 1] = Gate("x", gate.qubits[:1]), gate, Gate("x", gate.qubits[:1])
        case "stray":
            steps.insert(at, Gate("t", (rng.randrange(width),)))
        case _:
            steps[at : at + 2] = steps[at : at + 2][::-1]
    return steps


def wrong_inputs(problem, steps, width, phase):
    """By state vectors. Each measurement's two outcomes must both be right, so they must agree."""
    start = np.eye(1 << width, 1 << problem.bits, dtype=complex)
    states, wrong, index = start, np.zeros(start.shape[1], bool), np.arange(1 << width)

    def after(*steps):
        return evolve(Block("part", steps), width, states)

    for gate in steps:
        target_set = (index >> gate.qubits[-1] & 1)[:, None]
        if gate.name == "and_store":
            wrong |= np.abs(states * target_set).max(axis=0) > 1e-6
        if gate.name != "and_erase":
            states = after(gate)
            continue
        h, x = (Gate(name, gate.qubits[2:]) for name in "hx")
        on_zero, on_one = (
            after(h, *fix) * (1 - target_set) * 2**0.5 for fix in ((), (Gate("cz", gate.qubits[:2]), x))
        )
        wrong |= np.abs(on_zero - on_one).max(axis=0) > 1e-6
        states = on_zero
    signs = [-1 if problem.is_solution(code) else 1 for code in range(start.shape[1])]
    return wrong | (np.abs(states * np.exp(1j * phase) - start * signs).max(axis=0) > 1e-6)


@cache
def small_oracle(text, options):
    problem = parse(text)
    return problem, *oracle(problem, *options)


@pytest.mark.parametrize("means", ["default", "sat", "merging"])
def test_mutations_get_the_verdict_of_a_state_vector(means, request, monkeypatch):
    if means != "default":
        request.getfixturevalue("sat_only")
    if means == "merging":
        monkeypatch.setattr(prover, "_EASY_NODES", 0)
    rng = random.Random(means)
    settings = [
        ("cx",),
        ("t",),
        ("qubits",),
        ("cx", "toffoli"),
        ("t", "clifford+t"),
        ("cx", "native", None, "table"),
    ]
    verdicts = []
    for text in SMALL:
        for options in settings:
            problem, block, width = small_oracle(text, options)
            for _ in range(int(os.environ.get("GROVERC_MUTATIONS", 5)) if width + problem.bits <= 12 else 0):
                mutant = Block("mutant", tuple(mutate(rng, block.steps, width)), block.phase)
                wrong = wrong_inputs(problem, mutant.steps, width, block.phase)
                verdict = verify_gates(problem, mutant, width)
                assert verdict.proved == (not wrong.any()), mutant.steps
                if means == "default" and wrong.any():
                    with pytest.raises(InternalError):
                        quick_check(problem, mutant, width)
                elif means == "default":
                    quick_check(problem, mutant, width)
                assert verdict.proved or wrong[verdict.code]
                verdicts.append(verdict.proved)
    assert len(verdicts) >= 100 and 3 < sum(verdicts) < len(verdicts) / 2


@pytest.mark.parametrize("name", [name for name, spec in GATES.items() if spec.definition])
def test_a_gate_is_read_as_its_definition(name):
    arity = GATES[name].arity
    problem = parse(f"var x: uint[{arity - (name == 'and_store')}]\nrequire x < 0")
    gate = Gate(name, tuple(range(arity)), 0.7 * GATES[name].takes_angle)
    undo = [part.inverse() for part in expand([gate])][::-1]
    verdict = verify_gates(problem, [gate, *undo], arity)
    assert verdict.proved and verdict.method != "amplitudes"
    assert not verify_gates(problem, [gate], arity)


@pytest.mark.parametrize(
    ("circuit", "reason"),
    [
        ("ccz 0 1 2; cz 0 1", "a = 3, b = False is marked, but line 4 rejects it"),
        ("", "a = 3, b = True is a solution, but is not marked"),
        ("ccz 0 1 2; x 0; ccx 0 1 3; x 0", "ancilla q[3] is left at 1 for a = 2, b = False"),
        ("ccz 0 1 2; cx 1 0", "input q[0] is changed for a = 2, b = False"),
        ("ccz 0 1 2; t 2", "a = 0, b = True picks up the phase π/4"),
        ("ccz 0 1 2; h 3", "ancilla q[3] is left in a superposition for a = 0, b = False"),
        (
            "and_store 0 1 3; cz 2 3; and_erase 0 2 3",
            "ancilla q[3] is not cleanly erased at gate 3, for a = 3",
        ),
        ("cx 0 3; and_store 0 1 3", "ancilla q[3] is not 0 when an AND is stored in it at gate 2, for a = 1"),
    ],
)
def test_a_fault_is_told_in_the_users_terms(circuit, reason):
    problem = parse("var a: uint[2]\nvar b: bool\nrequire a == 3\nrequire b")
    verdict = verify_gates(problem, gates(circuit), 4)
    assert not verdict.proved and not verdict.timed_out
    assert verdict.reason.startswith(reason)
    assert verdict.counterexample == problem.decode(verdict.code)


def test_global_phase_counts():
    problem = parse("~a")
    inner = Block("sign", tuple(gates("z 0")), math.pi / 3)
    assert not verify_gates(problem, gates("z 0"), 1)
    assert verify_gates(problem, Block("thrice", (Call(inner, 3),)), 1)


@pytest.mark.parametrize("bits", [24, 80])
def test_one_wrong_input_among_many_is_found(bits):
    needle = 0x9E3779B97F4A7C15F39C >> 80 - bits | 3
    built = parse(f"var x: uint[{bits}]\nrequire x % 4 == 1 or x ^ x >> 3 == {needle ^ needle >> 3}")
    verdict = verify_gates(parse(f"var x: uint[{bits}]\nrequire x % 4 == 1"), *oracle(built))
    assert verdict.counterexample == {"x": needle}


@pytest.mark.parametrize("easy_nodes", [0, 20_000])
def test_sat_proves_random_programs_and_finds_one_changed_input(easy_nodes, sat_only, monkeypatch):
    monkeypatch.setattr(prover, "_EASY_NODES", easy_nodes)
    rng = random.Random(easy_nodes)
    for _ in range(int(os.environ.get("GROVERC_PROGRAMS", 4))):
        problem = parse(random_program(rng).text)
        block, width = oracle(problem, rng.choice(OBJECTIVES))
        assert verify_gates(problem, block, width).proved
        graph, code = problem.graph, rng.getrandbits(problem.bits)
        one_input = graph.all_(literal ^ ~code >> i & 1 for i, literal in enumerate(graph.inputs))
        other = graph.xor(problem.predicate, one_input)
        assert verify_gates(problem, block, width, results=[other]).code == code


def test_a_timeout_says_what_was_shown():
    built = parse("var a, b, c: uint[24]\nrequire a * (b + c) % 2**24 > 5000000")
    claimed = parse(
        "var a, b, c: uint[24]\nrequire (a * b % 2**24 ^ 0) + a * c % 2**24 & 2**24 - 1 > 5000000"
    )
    verdict = verify_gates(claimed, *oracle(built), timeout=0.3)
    assert verdict.timed_out and not verdict.proved and verdict.counterexample is None
    assert verdict.not_shown == ("exactly the solutions change sign",)
    assert "shown: every ancilla returns to |0⟩" in str(verdict)


@pytest.mark.parametrize("outer", [[7] * 30, range(30, 60)])
def test_a_long_run_on_one_target_is_followed(outer):
    """Thirty Toffolis with three controls, whose neighbouring gates have cancelled."""
    triples = [(c, 8 + i % 11, 19 + i % 10) for i, c in enumerate(outer)]
    steps = []
    for c, a, b in triples:
        frame = f"h 60; t 60; cx {c} 60; tdg 60; h 60;"
        steps += gates(frame + f"cx {a} 60; t 60; cx {b} 60; tdg 60;" * 2 + frame)
    compute = cancel_neighbours(steps)
    problem = parse("var x[60]: bool\nrequire " + " ^ ".join("(x[%d] & x[%d] & x[%d])" % t for t in triples))  # noqa: UP031
    assert verify_gates(problem, compute + gates("z 60") + [gate.inverse() for gate in compute[::-1]], 61)


def test_the_quick_check_reaches_a_solution_by_itself():
    problem = parse("var x: uint[32]\nrequire x == 0xC0FFEE42")
    block, width = oracle(problem)
    quick_check(problem, block, width)
    with pytest.raises(InternalError, match="x = 3237998146 is a solution, but is not marked"):
        quick_check(problem, [], width)
    with pytest.raises(InternalError, match="is marked, but line 2 rejects it"):
        quick_check(problem, *oracle(parse("var x: uint[32]\nrequire x | 64 == 0xC0FFEE42")))


def test_the_quick_check_loads_no_heavy_library():
    script = (
        "import sys; from groverc.check import quick_check; from groverc.frontend import parse;"
        "from groverc.circuit.gates import Gate; quick_check(parse('a & b'), [Gate('cz', (0, 1))], 2);"
        "print(sorted({'numpy', 'pysat', 'openqasm3'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


def test_the_quick_check_tries_known_solutions():
    problem = parse("var a, b: uint[32]\nrequire a * b == 2654435761 * 2246822519")
    assert quick_check(problem, [], 64) is False
    with pytest.raises(InternalError, match="a = 2654435761"):
        quick_check(problem, [], 64, solutions=[2246822519 << 32 | 2654435761])


@pytest.mark.parametrize("keywords", [{"inputs": [0]}, {"inputs": [0, 0]}, {"kind": "flip"}, {"timeout": -1}])
def test_a_senseless_request_is_refused(keywords):
    with pytest.raises(GrovercError):
        verify_gates(parse("a & b"), [], 2, **keywords)
