import signal
import subprocess
import sys

import pytest

# The solver holds the interpreter's lock, so the signal has to come from another process.
INTERRUPTED_TWICE = """
import signal
from itertools import combinations
from groverc.check.symbolic.net import Net
from groverc.check.sat.solver import Deadline, Solver

signal.signal(signal.SIGINT, signal.default_int_handler)
net = Net(20 * 19)
pigeons = [net.inputs[i::20] for i in range(20)]
for _ in range(2):
    try:
        with Solver(net, Deadline(60)) as solver:
            for holes in pigeons:
                solver.require(holes)
            for hole in zip(*pigeons):
                for a, b in combinations(hole, 2):
                    solver.require([a ^ 1, b ^ 1])
            print("solving", flush=True)
            solver.can_hold([])
    except KeyboardInterrupt:
        print("interrupted", flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_in_the_solver_is_a_keyboard_interrupt_every_time():
    with subprocess.Popen(
        [sys.executable, "-c", INTERRUPTED_TWICE], stdout=subprocess.PIPE, text=True
    ) as child:
        for _ in range(2):
            assert child.stdout.readline() == "solving\n"
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(0.2)
            child.send_signal(signal.SIGINT)
            assert child.stdout.readline() == "interrupted\n"
        assert child.wait() == 0
