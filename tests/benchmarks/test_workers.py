"""Tools are timed in turns, and a worker that dies costs one cell."""

import sys
from contextlib import closing
from types import SimpleNamespace

import pytest

from benchmarks import cost, speed
from benchmarks.tools import OVER_TIME, Worker

STAND_IN = f"""
import json, os, signal, sys
print("ready", flush=True)
for line in sys.stdin:
    if "fatal" in line:
        os.kill(os.getpid(), signal.SIGKILL)
    failure = {{"failure": {OVER_TIME!r}}} if "slow" in line else {{}}
    print(json.dumps([{{"process": os.getpid(), **failure}}]), flush=True)
"""


@pytest.fixture
def worker(monkeypatch):
    monkeypatch.setattr(Worker, "command", lambda self: [sys.executable, "-S", "-c", STAND_IN])
    with closing(Worker("peer")) as started:
        yield started


def test_a_dead_worker_costs_one_cell(worker):
    before, dead, after = (worker.ask("cost", name) for name in ("a", "fatal", "b"))
    assert cost.cell(dead, "cx", None) == "died (SIGKILL)"
    assert before[0]["process"] != after[0]["process"]


def test_a_tool_that_was_stopped_is_started_afresh(worker):
    first, stopped, after = (worker.ask("cost", name)[0]["process"] for name in ("a", "slow", "b"))
    assert first == stopped != after


def test_the_real_worker_answers():
    with closing(Worker("groverc")) as ours:
        assert list(ours.ask("speed", "match3.gq")[0]) == ["seconds"]


def test_a_slow_spell_does_not_move_the_ratio():
    turns = []

    def tool(seconds):
        def ask(measure, name):
            turns.append(seconds)
            return [{"seconds": seconds * (3 if len(turns) > 5 else 1)}]

        return SimpleNamespace(ask=ask)

    broken = SimpleNamespace(ask=lambda *_: [{"failure": "wrong"}])
    found = speed.in_turns({"peer": tool(0.08), "groverc": tool(0.01), "broken": broken}, "any")
    assert turns == [0.08, 0.01] * speed.ROUNDS
    assert speed.ratio(found["peer"], found["groverc"]) == pytest.approx(8)
    assert found["broken"] == "wrong"
