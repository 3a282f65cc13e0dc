import os
import socket
import sys
from contextlib import ExitStack

import pytest

from groverc.check import scheduler_executor, sweep_count
from groverc.check.exhaustive import cluster as clusters
from groverc.check.exhaustive import pool
from groverc.errors import BackendError
from groverc.frontend import parse
from groverc.synth import Options, phase_oracle

LOCAL = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}


def test_a_count_survives_the_loss_of_a_worker():
    from distributed import LocalCluster

    half = int(os.environ.get("GROVERC_CLUSTER_BITS", 28)) // 2
    problem = parse(f"var a, b: uint[{half}]\nrequire a * b % 64 == 5 and a < b")
    netlist = phase_oracle(problem.graph, problem.predicate, Options()).netlist
    stopped = []
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **LOCAL) as cluster:

        def stop_one_halfway(done, total):
            if 2 * done >= total and done < total and not stopped:
                stopped.append(cluster.workers[0].process.process)
                cluster.sync(stopped[0].kill)

        with scheduler_executor(cluster.scheduler_address) as executor:
            count = sweep_count(netlist, executor=executor, progress=stop_one_halfway)
    assert stopped and count == sweep_count(netlist) > 0


@pytest.mark.parametrize(("part", "cause"), [("scheduler", "went away"), ("worker", "lost its last worker")])
def test_a_cluster_that_goes_away_is_reported(part, cause, monkeypatch):
    import dask
    from distributed import LocalCluster

    monkeypatch.setattr(clusters, "PATIENCE", 1.5)
    with (
        ExitStack() as outermost,
        LocalCluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", **LOCAL) as cluster,
        scheduler_executor(cluster.scheduler_address) as executor,
    ):
        results = pool.in_order(abs, range(3 * pool.IN_FLIGHT), executor)
        assert next(results) == 0
        cluster.sync(cluster.workers[0].close)
        if part == "scheduler":
            cluster.sync(cluster.scheduler.close)
        with pytest.raises(BackendError, match=cause):
            list(results)
        # As it closes, LocalCluster calls its scheduler.
        outermost.enter_context(dask.config.set({"distributed.comm.timeouts.connect": "0.5s"}))


def test_a_scheduler_that_cannot_work_is_reported(monkeypatch):
    from distributed import LocalCluster

    with LocalCluster(n_workers=0, **LOCAL) as cluster, socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        for address, message in (
            (cluster.scheduler_address, "has no workers"),
            (f"tcp://127.0.0.1:{deaf.getsockname()[1]}", "cannot reach"),
            (" ", "is empty"),
        ):
            with pytest.raises(BackendError, match=message), scheduler_executor(address, timeout=0.5):
                pass
        monkeypatch.setitem(sys.modules, "distributed", None)
        with (
            pytest.raises(BackendError, match=r"groverc\[dask\]"),
            scheduler_executor(cluster.scheduler_address),
        ):
            pass
