"""The README's figures are those of the benchmarks' tables."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
README = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
PAGE = (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")


def figure(heading, row, column):
    """From the first table under the heading that has the row and the column."""
    for table in PAGE[PAGE.index(f"\n{heading}\n") :].split("\n\n"):
        header, *rows = (
            [cell.strip() for cell in line.split("|")[1:-1]] for line in table.strip().split("\n")
        )
        for cells in rows if column in header else ():
            if cells[0] == row:
                return cells[header.index(column)].split()[0]
    raise AssertionError(f"no {row} and {column} under {heading}")


def share(*place):
    return f"{1 / float(figure(*place)):.2f}"


CX, QUBITS, TIME = (f"{what} ÷ groverc's, geometric mean" for what in ("CX", "Qubits", "Time"))
CLAIMS = [
    ("{} of the CX gates of the best tuned circuit", share, "### Fewest CX", CX, "best compiler"),
    ("{} of those of circuits written gate by gate", share, "### Fewest CX", CX, "purpose-built"),
    ("{} of the qubits of those three", share, "### Fewest qubits", QUBITS, "best compiler"),
    ("Qrisp takes {} times as long", figure, "## Speed", TIME, "Qrisp `plain`, ms"),
    ("qlasskit {} times", figure, "## Speed", TIME, "qlasskit default, ms"),
    ("aes128.gq) takes {} qubits", figure, "## Ciphers", "AES-128", "Qubits"),
    ("or else {} T gates", figure, "## Ciphers", "`--optimize t`", "T"),
    ("preimage takes {} qubits", figure, "## Ciphers", "SHA-256", "Qubits"),
]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim[0])
def test_a_headline_figure_is_the_tables(claim):
    words, read, *place = claim
    assert words.format(read(*place)) in README
