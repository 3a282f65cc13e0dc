"""The tools that are compared, and the virtual environments that the peers run in."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from subprocess import PIPE
from typing import Any, NamedTuple

from benchmarks.problem_set import NAMES

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENTS = ROOT / "benchmarks" / ".envs"
# Qrisp holds Qiskit at an older version, and it and qlasskit want different versions of SymPy.
PINS = {
    "qiskit": ("qiskit==2.6.3",),
    "qrisp": ("qrisp==0.9.10",),
    "qlasskit": ("qlasskit==0.1.39", "qiskit==2.6.3"),
    "qdk": ("qdk==1.33.1",),
}
BUILD_SECONDS, GIGABYTES = 12, 6
OVER_TIME, OVER_MEMORY = f"over {BUILD_SECONDS} s", f"over {GIGABYTES} GB"
CHECK_CHEAPEST_SECONDS, CHECK_SECONDS = 30, 5
_ONE_THREAD = {f"{pool}_NUM_THREADS": "1" for pool in ("OMP", "OPENBLAS", "NUMBA", "RAYON")}


class Tool(NamedTuple):
    module: str
    environment: str | None
    """None for the one that is running."""


# The slowest come first, so that two lanes finish together.
TOOLS = {
    "qrisp": Tool("benchmarks.peers.qrisp_peer", "qrisp"),
    "qlasskit": Tool("benchmarks.peers.qlasskit_peer", "qlasskit"),
    "qiskit-table": Tool("benchmarks.peers.qiskit_table", "qiskit"),
    "groverc": Tool("benchmarks.ours", None),
    "qiskit-library": Tool("benchmarks.peers.qiskit_library", "qiskit"),
    "purpose-built": Tool("benchmarks.peers.purpose_built", "qiskit"),
}


def interpreter(environment: str | None) -> Path:
    """The environment's Python. Installs on first use, and again when the pins change."""
    if environment is None:
        return Path(sys.executable)
    home, pins = ENVIRONMENTS / environment, PINS[environment]
    python, stamp = home / "bin" / "python", home / "pins.txt"
    if not (python.exists() and stamp.exists() and stamp.read_text() == "\n".join(pins)):
        print(f"installing {', '.join(pins)}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", "--clear", home], check=True)
        subprocess.run([python, "-m", "pip", "install", "-q", *pins], check=True)
        stamp.write_text("\n".join(pins))
    return python


def versions(environment: str | None, *packages: str) -> str:
    """As installed there, with the later packages in brackets: `qrisp 0.9.10 (qiskit 2.5.2)`."""
    script = "import sys, importlib.metadata as m\nfor p in sys.argv[1:]: print(p, m.version(p))"
    command = [interpreter(environment), "-c", script, *packages]
    first, *rest = subprocess.run(command, check=True, stdout=PIPE, text=True).stdout.splitlines()
    return f"{first} ({', '.join(rest)})" if rest else first


class Worker:
    """A `benchmarks.worker` process, which is started when it is first asked, and again after a failure."""

    def __init__(self, label: str) -> None:
        self.label = label
        self._process: subprocess.Popen[str] | None = None

    def command(self) -> list[str | Path]:
        return [interpreter(TOOLS[self.label].environment), "-m", "benchmarks.worker", self.label]

    def ask(self, measure: str, name: str) -> list[dict[str, Any]]:
        """The rows for one problem. If the process dies over it, one row says so."""
        if self._process is None:
            environment = os.environ | _ONE_THREAD | {"PYTHONHASHSEED": "0"}
            self._process = subprocess.Popen(
                self.command(), cwd=ROOT, env=environment, stdin=PIPE, stdout=PIPE, text=True
            )
            if not self._answer():
                raise subprocess.CalledProcessError(self.close(), self.command())
        with suppress(BrokenPipeError):
            print(measure, name, file=self._process.stdin, flush=True)
        if not (answer := self._answer()):
            status = self.close()
            cause = signal.Signals(-status).name if status < 0 else f"status {status}"
            print(f"{measure}: {self.label} died on {name} ({cause})", file=sys.stderr)
            return [{"variant": "any", "failure": f"died ({cause})"}]
        rows: list[dict[str, Any]] = json.loads(answer)
        # A tool that was stopped half-way keeps the memory, and may be in no state to go on.
        if any(row.get("failure") in (OVER_TIME, OVER_MEMORY) for row in rows):
            self.close()
        return rows

    def _answer(self) -> str:
        assert self._process and self._process.stdout
        return self._process.stdout.readline()

    def close(self) -> int:
        """The exit status. A worker ends when its input does."""
        process, self._process = self._process, None
        if process is None:
            return 0
        process.communicate()
        return process.returncode


def costs_of(label: str) -> dict[str, list[dict[str, Any]]]:
    """Every circuit that the tool builds for each problem."""
    start = time.perf_counter()
    with closing(Worker(label)) as worker:
        found = {name: worker.ask("cost", name) for name in NAMES}
    print(f"cost: {label} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
    return found
