import json
import os
from pathlib import Path

import pytest
from click.testing import CliRunner

import groverc
from groverc.cli import main
from groverc.cli.command import shared_options

EXAMPLES = Path(__file__).parents[2] / "examples"
X = ("-e", "var x: uint[4]", "-e")
COSTS = {"qubits", "toffoli", "t", "cx", "depth"}


def cli(*arguments, status=0, **options):
    result = CliRunner().invoke(main, list(map(str, arguments)), prog_name="groverc", **options)
    assert result.exit_code == status, result.output
    return result


def as_json(*arguments, **options):
    return json.loads(cli(*arguments, "--json", **options).stdout)


def test_run_prints_answers_by_name_and_notes_apart():
    result = cli("run", "-e", "a & ~b", "--seed", 1)
    assert result.stdout.splitlines() == [
        "count  solution  values",
        "1,000  yes       a=1  b=0",
        "",
        "Success: 100% of 1,000 shots (predicted 100%).",
        "1 iteration on 2 qubits: 1 oracle call a shot, against 3 classically.",
    ]
    assert result.stderr == "note: counted classically: 1 solution among 4 inputs\n"


def test_json_of_run():
    data = as_json("run", *X, "require x == 1", "--shots", 100, "--seed", 1)
    assert data["results"][0] == {
        "values": {"x": 1},
        "count": round(100 * data["success_rate"]),
        "solution": True,
    }
    assert (data["shots"], data["iterations"], round(data["predicted"], 3)) == (100, 3, 0.961)
    assert data["qubits"] >= 4


def test_json_of_goals():
    data = as_json("run", *X, "maximize x * (10 - x)", "--seed", 1)
    assert (data["best"]["values"], data["best"]["objective"]) == ({"x": 5}, 25)
    assert data["oracle_calls"] > 0
    first, second = as_json("run", *X, "collide x // 2", "--seed", 1)["collision"]
    assert first["x"] ^ second["x"] == 1


def test_json_of_count_and_estimate():
    data = as_json("count", *X, "require x % 5 == 1")
    assert (data["solutions"], data["bits"], data["method"]) == (3, 4, "sweep")
    assert as_json("count", *X, "require x % 5 == 1", "--quantum", "--seed", 1)["interval"] == [3, 3]
    data = as_json("estimate", *X, "require x == 1", "--iterations", 2**64)
    assert (data["bits"], data["iterations"]) == (4, 2**64)
    assert data["oracle"].keys() & data["search"].keys() >= COSTS


@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "-e", "a & ~a"),
        ("run", *X, "require x * x == 2"),
        ("run", *X, "require x * x == 2", "--solutions", "unknown"),
        ("run", *X, "require x * x == 2", "--all"),
        ("run", *X, "require x * x == 2", "-e", "minimize x"),
        ("run", *X, "collide x"),
    ],
)
def test_no_solution_is_status_1(arguments):
    assert cli(*arguments, status=1).stdout.startswith("No ")
    assert not any(outcome["solution"] for outcome in as_json(*arguments, status=1)["results"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("run",), "Give either a FILE"),
        (("run", "a.gq", "-e", "a"), "Give either a FILE"),
        (("run", "missing.gq"), "missing.gq"),
        (("run", *X, "require y"), "<text>:2:9: error"),
        (("run", "-e", "a", "-D", "n"), "NAME=VALUE"),
        (("run", "-e", "a", "--solutions", "many"), "neither a whole number"),
        (("compile", "-e", "a", "--target", "quil"), "no backend named 'quil'"),
        (("compile", "-e", "a", "--function", "f"), "goes with --emit value-oracle"),
        (("compile", *X, "require x == 1", "--max-qubits", 3), "smallest width"),
        (("compile", "-e", "a", "-o", "no/such/folder.qasm"), "cannot write"),
        (("run", "-e", "var x: uint[99]", "-e", "collide x % 5"), "2^99 inputs"),
    ],
)
def test_bad_input_is_status_2(arguments, message):
    result = cli(*arguments, status=2)
    assert message in result.stderr
    assert result.stdout == ""


def test_a_fault_of_ours_is_not_mistaken_for_no_solution(monkeypatch):
    monkeypatch.delenv("GROVERC_DEBUG", raising=False)
    monkeypatch.setattr("groverc.api.running.run", lambda *_, **__: 1 // 0)
    assert "a fault in groverc itself: ZeroDivisionError" in cli("run", "-e", "a", status=2).stderr


def test_stdin_params_and_warnings():
    result = cli("count", "-", "-D", "n=3", input="param n = 1\nvar x, idle: uint[2]\nrequire x < n\n")
    assert result.stdout == "12 solutions among 16 inputs, counted classically.\n"
    assert "<stdin>:2" in result.stderr
    assert "warning" in result.stderr
    assert as_json("count", "-", input="p cnf 2 1\n1 2 0\n")["solutions"] == 3


def test_compile_gives_what_the_api_gives():
    oracle = groverc.compile(groverc.parse("a & b & c"))
    forms = {"search": oracle.search(), "phase-oracle": oracle.phase(), "bit-oracle": oracle.bit()}
    for emit, circuit in (forms | {"counting": oracle.counting()}).items():
        assert cli("compile", "-e", "a & b & c", "--emit", emit).stdout == circuit.source("qasm3")
    flat = as_json("compile", "-e", "a & b & c", "--target", "qasm2", "--flat")
    assert (flat["source"], flat["iterations"]) == (forms["search"].source("qasm2", flat=True), 2)


@pytest.mark.parametrize(
    ("last", "options", "claim"),
    [
        ("require x % 5 == 1", (), "change sign"),
        ("require x % 5 == 1", ("--optimize", "t"), "change sign"),
        ("require x % 5 == 1", ("--exact",), "pick up the phase"),
        ("require x % 5 == 1", ("--emit", "bit-oracle"), "flip the output"),
        ("minimize x * x - 9 * x", (), "value is XORed"),
        ("minimize x * x - 9 * x", ("--threshold", -3), "change sign"),
    ],
)
def test_verify_proves_our_own_oracles(last, options, claim):
    assert claim in cli("verify", *X, last, *options).stdout
    assert as_json("verify", *X, last, *options)["proved"] is True


def test_verify_finds_the_one_input_of_forty_bits_that_differs(tmp_path):
    wide, theirs = ("-e", "var x: uint[40]", "-e"), tmp_path / "theirs.qasm"
    cli("compile", *wide, "require x <= 123456789012", "--emit", "phase-oracle", "-o", theirs)
    assert cli("verify", *wide, "require x <= 123456789012", "--oracle", theirs).stdout.startswith("proved")
    data = as_json("verify", *wide, "require x < 123456789012", "--oracle", theirs, status=1)
    assert (data["proved"], data["counterexample"]) == (False, {"x": 123456789012})
    assert data["reason"] == "x = 123456789012 is marked, but line 2 rejects it"


def test_verify_out_of_time_is_status_3():
    hard = ("-e", "var p, q: uint[16]", "-e", "require p * q == 2**31 + 11")
    assert "not proved" in cli("verify", *hard, "--timeout", 0, status=3).stdout


def test_output_is_replaced_only_on_success(tmp_path):
    source, out, link = tmp_path / "a.gq", tmp_path / "out.qasm", tmp_path / "link.qasm"
    source.write_text("a & b")
    out.write_text("old")
    out.chmod(0o640)
    link.symlink_to(out)
    cli("compile", "-e", "a &", "-o", out, status=2)
    cli("compile", source, "-o", source, status=2)
    assert (out.read_text(), source.read_text()) == ("old", "a & b")
    assert cli("compile", source, "-o", link).stdout == ""
    assert out.read_text(encoding="utf-8") == cli("compile", source).stdout
    assert (link.is_symlink(), out.stat().st_mode & 0o777) == (True, 0o640)
    assert sorted(os.listdir(tmp_path)) == ["a.gq", "link.qasm", "out.qasm"]


def test_control_characters_never_reach_the_terminal():
    hostile = "\x1b]0;title\x07\x9b31m"
    for result in (
        cli("run", "-e", f'var s: ["{hostile}", "b"]', "-e", 'require s != "b"', color=True),
        cli("estimate", *X, f"require x * x % 7 == 2  # {hostile}", color=True),
        cli("run", *X, f"require y  # {hostile}", status=2, color=True),
        cli("run", f"{hostile}.gq", status=2, color=True),
    ):
        assert "title" in result.output
        assert result.output.replace("\n", "").isprintable()


def test_a_local_cluster_counts_the_same():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as local:
        assert (
            as_json("count", *X, "require x > 4", "--scheduler", local.scheduler_address)["solutions"] == 11
        )


@pytest.mark.parametrize("name", ["factor", "knapsack", "maxcut", "collision"])
def test_an_example_runs_as_it_says(name, monkeypatch):
    monkeypatch.chdir(EXAMPLES.parent)
    lines = (EXAMPLES / f"{name}.gq").read_text().splitlines()
    (command,) = [line.split()[3:] for line in lines if line.startswith("# Run: groverc ")]
    assert "oracle calls" in cli(*command, "--seed", 1).stdout


def test_the_main_help_fits_a_screen_and_names_every_shared_option():
    text = cli("--help", terminal_width=78).stdout
    assert len(text.splitlines()) <= 24
    assert {option.opts[0] for option in shared_options()} <= set(text.replace(",", " ").split())


@pytest.mark.parametrize("command", main.commands)
def test_help_fits_a_screen_and_shows_an_example(command):
    lines = cli(command, "--help", terminal_width=78).stdout.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    assert lines[-1].startswith(f"Example: groverc {command} ")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("groverc est", ["estimate"]),
        ("groverc run --opt", ["--optimize"]),
        ("groverc run --gates cl", ["clifford+t"]),
        ("groverc compile --target qa", ["qasm2", "qasm3"]),
    ],
)
def test_shell_completion(words, expected):
    environment = {
        "_GROVERC_COMPLETE": "bash_complete",
        "COMP_WORDS": words,
        "COMP_CWORD": str(words.count(" ")),
    }
    assert cli(env=environment).stdout.split() == [f"plain,{word}" for word in expected]
