"""A refusal points at the right line, and what it advises works."""

import re

import pytest

import groverc

PRODUCT = "var a, b: uint[4]\nrequire a != 3\nrequire a * b % 11 == 7\nrequire b[0] or a[1]"
CNF = "p cnf 6 5\n1 2 3 0\n-1 4 5 0\n2 -3 -4 5 6 0\n-2 -5 6 0\n1 -6 3 0\n"


def refusal(problem, **options):
    with pytest.raises(groverc.LimitError) as caught:
        groverc.Oracle(problem, **options).search()
    return caught.value.diagnostic


def test_it_names_the_line_that_needs_the_most_and_both_hints_work():
    problem = groverc.parse(PRODUCT)
    said = refusal(problem, max_qubits=8, gates="toffoli")
    assert (said.place.line, said.place.text) == (3, "require a * b % 11 == 7")
    width = int(re.search(r"--max-qubits (\d+)", said.hint)[1])
    assert groverc.compile(problem, max_qubits=width, gates="toffoli").search().qubits == width
    assert "--method table --gates native" in said.hint
    assert groverc.compile(problem, max_qubits=8, method="table").search().qubits == 8


def test_the_table_is_not_advised_where_it_would_not_fit():
    assert "table" not in refusal(groverc.parse(PRODUCT), max_qubits=7).hint
    many_bits = groverc.parse("var a, b: uint[11]\nrequire a < b")
    assert "table" not in refusal(many_bits, max_qubits=22, gates="toffoli").hint


def test_cnf_points_at_its_longest_clause():
    said = refusal(groverc.parse(CNF), max_qubits=6, gates="toffoli")
    assert said.place.line == 4
    assert "5 clauses" in said.message


def test_a_netlist_has_only_its_name():
    problem = groverc.load_bytes(b"aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", "and.aag")
    said = refusal(problem, max_qubits=1)
    assert (said.place.file, said.place.line) == ("and.aag", 0)
    assert "the inputs take 2" in said.message
