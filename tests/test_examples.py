"""Each example is run by the command in its own header, and its answers are judged by Python."""

import json
import re
import runpy
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from groverc.cli import main

ROOT = Path(__file__).parents[1]


def is_sudoku(a, b, c, d, e, f, g, h, i, j):
    return [[1, a, b, c], [d, 4, 1, e], [2, f, g, 3], [h, i, 2, j]] == [
        [1, 2, 3, 4],
        [3, 4, 1, 2],
        [2, 1, 4, 3],
        [4, 3, 2, 1],
    ]


def are_queens(col):
    return all(len({column + slope * row for row, column in enumerate(col)}) == 6 for slope in (-1, 0, 1))


def is_colouring(wa, nt, sa, qld, nsw, vic):
    return wa == qld == vic and nt == nsw and len({wa, nt, sa}) == 3


RIGHT = {
    "aes128": lambda low: low == 0x0F,
    "factor": lambda p, q: {p, q} == {211, 223},
    "invert": lambda secret: secret == 2026,
    "map_colouring": is_colouring,
    "noisy": lambda x, y: (x, y) == (3, 2),
    "one_of_eight": lambda item: item == 5,
    "one_of_four": lambda item: item == 2,
    "queens": are_queens,
    "subset_sum": lambda take: (
        sum(x * t for x, t in zip([14, 27, 33, 46, 59, 71, 88, 95], take, strict=True)) == 193
    ),
    "sudoku": is_sudoku,
    "three_sat": lambda a, b, c, d: (a, b, c, d) in [(0, 1, 1, 1), (1, 0, 0, 1), (1, 1, 1, 0)],
}
"""The other examples have their answers judged beside the feature that they show."""


def command_of(path):
    return re.search(r"^# Run: groverc (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)[1]


# A noisy run is slow, and the test of the manual makes this one already.
DEVICES_PAGE = (ROOT / "docs" / "devices.md").read_text(encoding="utf-8")
EXAMPLES = [
    x for x in sorted((ROOT / "examples").glob("*.gq")) if f"$ groverc {command_of(x)}" not in DEVICES_PAGE
]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_command_in_the_header_finds_an_answer(path, monkeypatch):
    monkeypatch.chdir(ROOT)
    result = CliRunner().invoke(main, [*shlex.split(command_of(path)), "--json", "--seed", "1"])
    assert result.exit_code == 0, result.output
    answers = [row["values"] for row in json.loads(result.stdout)["results"] if row["solution"]]
    assert answers
    if path.stem in RIGHT:
        assert all(RIGHT[path.stem](**values) for values in answers)


def test_an_oracle_works_inside_a_circuit_on_each_sdk(capsys):
    runpy.run_path(str(ROOT / "examples" / "embed_oracle.py"), run_name="__main__")
    assert capsys.readouterr().out.count("with probability 0.375") == 3
