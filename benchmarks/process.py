"""Time and memory, measured in a process that has done nothing else."""

from __future__ import annotations

import multiprocessing
import re
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

Result = TypeVar("Result")


class Seconds(NamedTuple):
    wall: float
    cpu: float


def clocked(work: Callable[[], Result]) -> tuple[Result, Seconds]:
    wall, cpu = time.perf_counter(), time.process_time()
    result = work()
    return result, Seconds(time.perf_counter() - wall, time.process_time() - cpu)


def _kilobytes(field: str) -> int | None:
    """A figure of this process's memory, on Linux."""
    status = Path("/proc/self/status")
    line = re.search(rf"{field}:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(line[1]) if line else None


def limit_memory(gigabytes: int) -> None:
    """Allow this much beyond the address space that is mapped already. Only Linux enforces such a limit.

    Importing Qrisp maps 2.5 GB that it hardly touches, and native code may crash when a mapping fails.
    """
    if (mapped := _kilobytes("VmSize")) is not None:
        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        wanted = (mapped << 10) + (gigabytes << 30)
        resource.setrlimit(
            resource.RLIMIT_AS, (wanted if hard == resource.RLIM_INFINITY else min(wanted, hard), hard)
        )


def peak_megabytes() -> float:
    """The most resident memory that this process has had."""
    # Linux's getrusage would include the peak of the process that started this one.
    if peak := _kilobytes("VmHWM"):
        return peak / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def in_fresh_process(function: Callable[..., Result], *arguments: Any) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
