"""Independent tasks on threads, or on any executor."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator
from contextlib import ExitStack
from typing import TYPE_CHECKING, TypeVar

from groverc.errors import BackendError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Result = TypeVar("Result")
IN_FLIGHT = 64
_ATTEMPTS = 3


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_order(
    task: Callable[[int], Result], arguments: range, executor: Executor | None
) -> Generator[Result, None, None]:
    """Each task's result exactly once. A task that is lost is sent again, since tasks have no effects."""
    if executor is None and (not arguments[2:] or _cores() == 1):
        yield from map(task, arguments)
        return
    from concurrent.futures import ThreadPoolExecutor

    from groverc.check.exhaustive.cluster import Cluster

    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(min(_cores(), 8)))
        pending: deque[tuple[int, Future[Result]]] = deque()

        def result_of(future: Future[Result]) -> Result:
            return pool.result_of(future) if isinstance(pool, Cluster) else future.result()

        def oldest() -> Result:
            argument, future = pending[0]
            for _ in range(_ATTEMPTS - 1):
                try:
                    return result_of(future)
                except BackendError:
                    raise
                except Exception:
                    future = pool.submit(task, argument)
            return result_of(future)

        try:
            for argument in arguments:
                pending.append((argument, pool.submit(task, argument)))
                if len(pending) == IN_FLIGHT:
                    yield oldest()
                    pending.popleft()
            while pending:
                yield oldest()
                pending.popleft()
        except Exception as error:
            if executor is None or isinstance(error, BackendError):
                raise
            raise BackendError(
                f"the executor failed: {type(error).__name__}: {error}",
                hint="every worker needs the same version of groverc",
            ) from error
        finally:
            for _, future in pending:
                future.cancel()
