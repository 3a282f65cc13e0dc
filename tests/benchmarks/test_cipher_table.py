"""The cipher table measures the real ciphers, and says where a record wins."""

import pytest

import groverc
from benchmarks import cipher_table
from benchmarks.cipher_table import CIPHERS, Record
from benchmarks.report import Report

SPECK = CIPHERS[0]


# The benchmark itself checks the larger ones.
@pytest.mark.parametrize("cipher", CIPHERS[:2], ids=lambda cipher: cipher.name)
def test_a_program_has_its_published_answer(cipher):
    problem = cipher.load()
    assert problem.is_solution(cipher.answer)
    assert not problem.is_solution(cipher.answer ^ 1)


def test_a_record_for_one_evaluation_is_run_twice():
    cost = groverc.Cost(100, 2000, 0, 0, 0, 0, 0)
    assert cipher_table.wins(Record("", "", 99, 999), cost) == "qubits and Toffolis"
    assert cipher_table.wins(Record("", "", 100, 1000), cost) == "neither"
    assert cipher_table.wins(Record("", "", 99, None), cost) == "qubits"


def test_a_wrong_answer_gives_no_row():
    with pytest.raises(ValueError, match="is not the solution"):
        cipher_table.compile_and_prove(SPECK._replace(params={"unknown": 64, "rounds": 2}))


def test_a_missing_proof_and_a_wide_circuit_are_shown(monkeypatch):
    found = cipher_table.Measured(groverc.Cost(99, 2000, 0, 0, 0, 0, 0), 1.0, 50.0, 240.0, proved=False)
    monkeypatch.setattr(cipher_table, "in_fresh_process", lambda *_: found)
    report = Report()
    cipher_table.narrow_tables(report, [SPECK])
    assert "| Speck32/64 | 99 | 2,000 | 1.00 | 50 | no proof in 240 |" in report.paragraphs[0]
    assert "| counted | qubits | 98 | 1,247 |" in report.paragraphs[1]
    missed = [target.split(":")[0] for met, target in report.targets if not met]
    assert missed == ["qubits of Speck32/64", "seconds to verify Speck32/64", "Speck32/64 is proved"]
