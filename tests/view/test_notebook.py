import json
import re
from pathlib import Path
from xml.etree import ElementTree

import nbclient
import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import groverc

EXAMPLES = Path(__file__).parents[2] / "examples"
ODD = "<script>$x$ \\(&"


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    config = Config({"HistoryManager": {"enabled": False}})
    shell = InteractiveShell.instance(config=config, ipython_dir=str(tmp_path_factory.mktemp("ipython")))
    shell.run_line_magic("load_ext", "groverc")
    shell.display_formatter.formatters["text/html"].enabled = True
    yield shell
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()


def displayed(shell, subject):
    markup = shell.display_formatter.formatters["text/html"](subject)
    return ElementTree.fromstring(markup.replace("<br>", "<br/>"))


def test_a_cell_compiles_into_its_variable(shell):
    manual = (EXAMPLES.parent / "docs" / "pictures.md").read_text(encoding="utf-8")
    assert shell.run_cell(manual.split("```ipython\n")[1].split("```")[0]).success
    assert groverc.run(shell.user_ns["root"], seed=1).solutions == [{"x": 7}]
    assert shell.user_ns["root"].cost.measurements > 0
    assert shell.run_cell("%%gq -D s=$root\nparam s = 'a'\nvar x: ['a', '$root']\nrequire x == s").success
    assert groverc.run(shell.user_ns["oracle"], seed=1).solutions == [{"x": "$root"}]


@pytest.mark.parametrize(
    ("cell", "start"),
    [
        (
            "%%gq bad\nvar x: bool\nrequire y",
            "bad:3:9: error: unknown name 'y'\n    require y\n            ^",
        ),
        ("%%gq bad --fast\na", "error: No such option"),
        ("%%gq bad --optimize speed\na", "error: optimize is one of"),
        ("%%gq 'bad\na", "error: No closing quotation"),
        ("%%gq class\na", "error: 'class' cannot name a variable"),
    ],
)
def test_an_error_is_its_diagnostic_with_no_traceback(shell, capsys, cell, start):
    assert not shell.run_cell(cell).success
    assert capsys.readouterr().out.startswith(start)
    assert "bad" not in shell.user_ns


def test_everything_displays_and_users_text_stays_text(shell):
    source = f"var s: [{ODD!r}, 'b', 'c', 'd']\nvar idle: bool\nrequire s == {ODD!r}"
    problem = groverc.parse(source, name="x<i>.gq")
    oracle = groverc.compile(problem)
    wrong = oracle.verify(
        qasm=groverc.compile(groverc.parse("var x: uint[3]\nrequire x == 1")).phase().source()
    )
    cases = [
        (problem, "<script>$x$"),
        (oracle, "warning"),
        (oracle.cost, "Toffoli"),
        (oracle.search(), "Grover search of x<i>.gq"),
        (oracle.bit(), "Bit oracle"),
        (oracle.verify(), "proved"),
        (wrong, "wrong:"),
        (groverc.estimate(oracle), "1 iteration over 3 input bits"),
        (groverc.count(oracle), "2 solutions"),
        (groverc.run(oracle, seed=1), ODD),
        (groverc.run(oracle, all=True, seed=1), ODD),
        (groverc.decode(oracle, {"001": 3}, order="little"), "No solution in 3 shots"),
        (groverc.run(groverc.parse("var x: int[4]\nminimize x"), seed=1), "Minimum: -8"),
    ]
    for subject, expected in cases:
        tree = displayed(shell, subject)
        assert expected in "".join(tree.itertext())
        assert not {"script", "i"} & {element.tag for element in tree.iter()}
        assert all(text == "$" for text in tree.itertext() if "$" in text)


def test_a_large_result_displays_briefly(shell):
    problem = groverc.load(EXAMPLES.parent / "benchmarks/problems/sat20.cnf")
    for subject in (problem, groverc.run(problem, iterations=60, seed=1)):
        assert len(ElementTree.tostring(displayed(shell, subject))) < 12_000


def test_the_stored_tutorial_is_small_and_has_its_outputs():
    text = (EXAMPLES / "tutorial.ipynb").read_text()
    assert len(text) < 250_000
    assert not re.search(r"site-packages|Traceback|\"stderr\"", text)
    _, *cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    assert all(cell["outputs"] for cell in cells)


def test_the_tutorial_runs():
    notebook = nbformat.read(EXAMPLES / "tutorial.ipynb", as_version=4)
    checks = [
        "assert groverc.run(book, seed=1).solutions[0]['entry']['name'] == 'Library'",
        "assert noisy.device == 'fake_torino' and 0.5 < noisy.success_rate < 0.94",
        "assert all(outcome.solution for outcome in noisy.results[:2])",
    ]

    def kinds():
        return [
            [sorted(out.get("data", [out.output_type])) for out in cell.get("outputs", [])]
            for cell in notebook.cells
        ]

    stored = kinds()
    # Simulating each noisy shot, and trying many layouts, would take most of the time.
    fewer = [
        "import groverc.api.running, groverc_qiskit.device",
        "groverc.api.running.DEFAULT_SHOTS = 100",
        "groverc_qiskit.device._SEEDS = groverc_qiskit.device._DRAFT_SEEDS = 1",
    ]
    notebook.cells.insert(0, nbformat.v4.new_code_cell("\n".join(fewer)))
    notebook.cells.append(nbformat.v4.new_code_cell("\n".join(checks)))
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": EXAMPLES}}).execute()
    assert kinds()[1:-1] == stored
