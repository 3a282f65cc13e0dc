"""A Dask cluster as an executor that notices when the cluster is gone."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from groverc.errors import BackendError

Result = TypeVar("Result")
PATIENCE = 5.0
"""Seconds for the scheduler to answer, and for a lost worker to be restarted."""


class Cluster(Executor):
    """Dask leaves a future open for ever if nobody is left to run it, so `result_of` keeps asking."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor: Executor = client.get_executor(pure=False)

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        try:
            return self._executor.submit(fn, *args, **kwargs)
        except Exception:
            self._count_workers()
            raise

    def result_of(self, future: Future[Result]) -> Result:
        staffed = time.monotonic()
        while not wait([future], PATIENCE / 10).done:
            if self._count_workers():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > PATIENCE:
                raise self._lost("lost its last worker", f"start another: dask worker {self._address}")
        if future.cancelled() or future.exception():
            self._count_workers()
        return future.result()

    def _count_workers(self) -> int:
        client = self._client
        with suppress(OSError, RuntimeError, TimeoutError, AttributeError):
            if client.status == "running":
                return len(client.sync(client.scheduler.ncores, callback_timeout=PATIENCE))
        raise self._lost("went away", "see its log, and start it again")

    def _lost(self, how: str, hint: str) -> BackendError:
        # Cancelling a task waits for the scheduler, unless the client is closed.
        _close(self._client)
        return BackendError(f"the Dask scheduler at {self._address} {how} during the sweep", hint=hint)


def _close(client: Any) -> None:
    with suppress(OSError, TimeoutError):
        client.close(timeout=1)


@contextmanager
def scheduler_executor(address: str, *, timeout: float = 10) -> Iterator[Executor]:
    """An executor on the Dask scheduler at `address`, which has `timeout` seconds to offer a worker."""
    try:
        from distributed import Client
    except ImportError:
        raise BackendError("a scheduler needs Dask", hint="pip install 'groverc[dask]'") from None
    hint = "an address looks like tcp://HOST:8786; `dask scheduler` prints it"
    if not address.strip():
        raise BackendError("the scheduler's address is empty", hint=hint)
    try:
        client = Client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise BackendError(f"cannot reach a Dask scheduler at {address}: {error}", hint=hint) from None

    def is_news(record: logging.LogRecord) -> bool:
        """Dask logs tracebacks as it gives up on a scheduler, which `Cluster` reports in a line."""
        is_cut_off = record.exc_info and isinstance(record.exc_info[1], OSError)
        return client.status == "running" and not is_cut_off

    logs = [logging.getLogger(name) for name in ("distributed.client", "tornado.application")]
    for log in logs:
        log.addFilter(is_news)
    try:
        try:
            client.wait_for_workers(1, timeout=timeout)
        except TimeoutError:
            raise BackendError(
                f"the Dask scheduler at {address} has no workers", hint=f"start one: dask worker {address}"
            ) from None
        yield Cluster(client, address)
    finally:
        _close(client)
        for log in logs:
            log.removeFilter(is_news)
