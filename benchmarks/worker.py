"""Runs one tool inside its environment. Each line `cost|speed PROBLEM` is answered with a line of JSON.

python -m benchmarks.worker TOOL
"""

from __future__ import annotations

import faulthandler
import gc
import json
import os
import signal
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

from benchmarks.problem_set import PROBLEM_FOLDER, known_inputs
from benchmarks.process import limit_memory
from benchmarks.tools import (
    BUILD_SECONDS,
    CHECK_CHEAPEST_SECONDS,
    CHECK_SECONDS,
    GIGABYTES,
    OVER_MEMORY,
    TOOLS,
)

Row = dict[str, Any]
WARM_UP = ("weight16.gq", "sudoku2.gq")
_CACHING_PACKAGES = ("groverc", "qrisp", "qlasskit", "sympy")


class _OutOfTime(BaseException):
    """Not an Exception, so that a tool's own handlers let it through."""


def _interrupt(*_: object) -> None:
    raise _OutOfTime


def limited(seconds: float, work: Callable[[], Any]) -> tuple[Any, str | None]:
    """The result, or else why there is none. The limit is on CPU time, so other load does not move it."""
    signal.signal(signal.SIGPROF, _interrupt)
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, seconds, 1)
            return work(), None
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except _OutOfTime:
        return None, f"over {seconds:g} s"
    except MemoryError:
        return None, OVER_MEMORY
    except Exception as error:
        return None, "refused" if type(error).__name__ == "LimitError" else type(error).__name__


def _circuits(tool: ModuleType, circuit: Any) -> list[Any]:
    """A tool that leaves wide gates to Qiskit also gets one and two clean qubits to lower them with."""
    if hasattr(tool, "with_spares") and any(len(step.qubits) > 3 for step in circuit.data):
        return [circuit, tool.with_spares(circuit, 1), tool.with_spares(circuit, 2)]
    return [circuit]


def costs(tool: ModuleType, name: str, *, check_all: bool) -> list[Row]:
    """Every variant. `correct` is None where the check ran out of time, or a better circuit had passed."""
    from benchmarks.peers import meter

    failures, built = [], []
    for variant, build in tool.variants(PROBLEM_FOLDER / name).items():
        circuit, failure = limited(BUILD_SECONDS, build)
        if failure:
            failures.append({"variant": variant, "failure": failure})
            continue
        for form in _circuits(tool, circuit):
            built.append(({"variant": variant, **meter.cost(form)}, form))
    allowance = CHECK_CHEAPEST_SECONDS
    for first, second in (("cx", "qubits"), ("qubits", "cx")):
        for row, circuit in sorted(built, key=lambda pair: (pair[0][first], pair[0][second])):
            if "correct" not in row:
                check = partial(meter.is_phase_oracle, circuit, known_inputs(name))
                row["correct"], _ = limited(allowance, check)
                if not check_all:
                    allowance = CHECK_SECONDS
            if row["correct"] and not check_all:
                break
    return [{"correct": None, **row} for row, _ in built] + failures


def _forget() -> None:
    """Empty the tools' memo caches, so that a problem gains nothing from having been compiled before."""
    for name, module in list(sys.modules.items()):
        if name.startswith(_CACHING_PACKAGES):
            for value in list(vars(module).values()):
                if type(value).__name__ == "_lru_cache_wrapper":
                    value.cache_clear()
    if "sympy" in sys.modules:
        sys.modules["sympy"].core.cache.clear_cache()


def seconds(tool: ModuleType, name: str) -> Row:
    """The CPU time of one run."""
    _forget()
    for other in WARM_UP:
        if other != name:
            tool.timed(PROBLEM_FOLDER / other)()
    work = tool.timed(PROBLEM_FOLDER / name)
    gc.collect()
    # While a CPU timer is armed, the process clock moves only in ticks of some milliseconds.
    clocks = (time.process_time, time.thread_time)
    starts = [clock() for clock in clocks]
    failure = limited(BUILD_SECONDS, work)[1]
    spent = max(clock() - start for clock, start in zip(clocks, starts, strict=True))
    return {"failure": failure} if failure else {"seconds": spent}


def main(label: str) -> None:
    faulthandler.enable()
    # Whatever a tool prints, also from native code, goes to standard error.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    tool = import_module(TOOLS[label].module)
    limit_memory(GIGABYTES)
    print("ready", file=answers, flush=True)
    for line in sys.stdin:
        measure, name = line.split()
        found = (
            costs(tool, name, check_all=label == "groverc") if measure == "cost" else [seconds(tool, name)]
        )
        print(json.dumps(found), file=answers, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
