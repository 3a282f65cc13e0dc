"""The real process, on a real terminal or pipe."""

import contextlib
import os
import re
import signal
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")
GROVERC = [sys.executable, "-m", "groverc"]


@contextlib.contextmanager
def on_terminal(*arguments, **variables):
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
    with subprocess.Popen(
        [*GROVERC, *arguments],
        stdout=theirs,
        stderr=theirs,
        env=environment,
        # A test run in the background has inherited an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        os.close(theirs)
        try:
            yield process, ours
        finally:
            process.kill()
            os.close(ours)


def read(terminal, until=None):
    text = b""
    with contextlib.suppress(OSError):
        while (until is None or until not in text) and (more := os.read(terminal, 4096)):
            text += more
    return text


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_follows_no_color(no_color, coloured):
    with on_terminal("run", "-e", "a & b", NO_COLOR=no_color) as (_, terminal):
        text = read(terminal)
    assert b"a=1  b=1" in text
    assert (b"\x1b[" in text) == coloured
    assert b"sweeping" not in text


def test_long_work_shows_progress_and_ctrl_c_ends_it_quietly():
    arguments = ("count", "-e", "var x: uint[36]", "-e", "require x == 5", "--force")
    with on_terminal(*arguments) as (process, terminal):
        assert b"sweeping" in read(terminal, until=b"inputs/s")
        process.send_signal(signal.SIGINT)
        rest = read(terminal)
        assert process.wait() == 130
    assert b"Traceback" not in rest


def test_a_long_compile_says_what_it_is_doing():
    with on_terminal("estimate", "-e", "var p, q: uint[400]; require p * q == 2**798 + 1") as (_, terminal):
        assert re.search(rb"compiling: [a-z ]+ \(\d+ s\)", read(terminal, until=b" s)"))


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    command = [*GROVERC, "compile", "-e", "a & b", "--emit", "phase-oracle"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_the_same_input_gives_the_same_bytes():
    command = [
        *GROVERC,
        "compile",
        "-e",
        'var a, b: ["é", "b", "c"]',
        "-e",
        'require a != b and a in {"é", "c"}',
    ]
    settings = [{"PYTHONHASHSEED": "1"}, {"PYTHONHASHSEED": "2", "PYTHONIOENCODING": "ascii"}]
    processes = [
        subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | each) for each in settings
    ]
    first, second = (process.communicate()[0] for process in processes)
    assert [process.returncode for process in processes] == [0, 0]
    assert first == second
    assert "é" in first.decode()
