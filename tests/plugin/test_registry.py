import re
import sys
from pathlib import Path

import pytest

from groverc.circuit.gates import Gate
from groverc.circuit.program import Block, Call, Program
from groverc.errors import BackendError
from groverc.plugin import backend_names, find_backend

GUIDE = Path(__file__).parents[2] / "docs" / "backends.md"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Puts on the path what `pip install` would: a module, and a dist-info folder with its entry point."""

    def install(module, code, entry_point):
        (tmp_path / f"{module}.py").write_text(code)
        info = tmp_path / f"{module}-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[groverc.backends]\n{entry_point}\n")
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.delitem(sys.modules, module, raising=False)

    return install


def test_the_built_in_backends_are_found_by_name():
    for name in ("braket", "cirq", "pennylane", "qasm2", "qasm3", "qiskit"):
        assert name in backend_names()
        assert find_backend(name).name == name
    with pytest.raises(BackendError, match=r"(?s)no backend named 'quil'.*cirq, pennylane"):
        find_backend("quil")


def test_the_guides_plug_in_installs_from_outside(install):
    guide = GUIDE.read_text(encoding="utf-8")
    code = re.search(r"```python\n(# groverc_quil.py\n.*?)```", guide, re.S)[1]
    entry_point = re.search(r'"groverc.backends"\]\n(.*)', guide)[1].replace('"', "")
    install("groverc_quil", code, entry_point)
    assert "quil" in backend_names()
    oracle = Block("oracle", (Gate("tdg", (0,)), Gate("cz", (0, 1))))
    program = Program(2, Block("search", (Gate("ry", (1,), 0.5), Call(oracle, 2))), measured=(1,))
    lines = ["DECLARE result BIT[1]", "RY(0.5) 1", *["DAGGER T 0", "CZ 0 1"] * 2, "MEASURE 1 result[0]"]
    assert find_backend("quil").build(program).splitlines()[-len(lines) :] == lines


@pytest.mark.parametrize(
    ("name", "code", "message"),
    [
        ("odd", "import not_installed_anywhere", "failed to load: No module named"),
        ("odd", "class Thing: ...", "is not a groverc.plugin.Backend"),
        ("cirq", "", "several plug-ins claim the name"),
    ],
)
def test_a_faulty_plug_in_is_named_and_spoils_no_other(install, name, code, message):
    install("odd_plugin", code, f"{name} = odd_plugin:Thing")
    with pytest.raises(BackendError, match=message):
        find_backend(name)
    assert find_backend("qasm2").name == "qasm2"
