"""A stopped run leaves no workers, temporary files or tracebacks."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from spacy_uwd.core.signals import unwinding_on_termination

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the tests read /proc")
# The corpus never ends, and its shards are small.
SCRIPT = """
import itertools, multiprocessing, sys, spacy_uwd
from spacy_uwd.cli import main
from spacy_uwd.discovery.counting import shards
if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv.pop(1))
    shards.SHARD_CHARACTERS = 2000
    texts = (f"number {n}" for n in itertools.count())
    main._texts = lambda *_: texts
    main.main() if sys.argv[1:] else spacy_uwd.discover(texts, jobs=2)
"""
COMMAND = ["discover", "-", "-j", "2", "-q", "-o", "out/words.txt"]


def members(group):
    """The live processes of a process group."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, own, *_ = path.read_text().rpartition(")")[2].split()
            found += [int(path.parent.name)] * (int(own) == group and state != "Z")
    return found


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def start(save, tmp_path):
    started = []

    def run(script, *arguments):
        (tmp_path / "tmp").mkdir()
        save("out/words.txt", "old")
        process = subprocess.Popen(
            [sys.executable, save("script.py", script), *arguments],
            cwd=tmp_path,
            env=os.environ | {"TMPDIR": str(tmp_path / "tmp")},
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            # A shell's background job ignores SIGINT, and its children would too.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.append(process)
        return process

    yield run
    for process in started:
        for member in members(process.pid):
            with suppress(ProcessLookupError):
                os.kill(member, signal.SIGKILL)


@pytest.mark.parametrize(
    ("method", "arguments", "send", "number", "status"),
    [
        ("fork", COMMAND, os.kill, signal.SIGTERM, -15),
        ("spawn", COMMAND, os.kill, signal.SIGTERM, -15),
        ("fork", COMMAND, os.killpg, signal.SIGTERM, -15),
        ("fork", [], os.kill, signal.SIGTERM, -15),
        ("fork", COMMAND, os.killpg, signal.SIGINT, 130),
        ("spawn", COMMAND, os.killpg, signal.SIGINT, 130),
        ("fork", COMMAND, os.kill, signal.SIGKILL, -9),
        ("forkserver", COMMAND, os.kill, signal.SIGKILL, -9),
    ],
)
def test_a_stopped_run(start, tmp_path, method, arguments, send, number, status):
    process = start(SCRIPT, method, *arguments)
    wait_until(lambda: len(list(tmp_path.glob("tmp/*/*.candidates"))) > 3)
    assert len(members(process.pid)) >= 3
    send(process.pid, number)
    error = process.communicate(timeout=60)[1]
    wait_until(lambda: not members(process.pid))
    assert (process.returncode, "Traceback" in error) == (status, False)
    assert (tmp_path / "out/words.txt").read_text() == "old"
    if number != signal.SIGKILL:
        assert [p.name for p in (*tmp_path.glob("tmp/*"), *tmp_path.glob("out/*"))] == ["words.txt"]


def test_ctrl_c_while_workers_start(start, tmp_path):
    process = start(SCRIPT, "spawn", *COMMAND)
    wait_until(lambda: any(tmp_path.glob("tmp/*/*.text")) and len(members(process.pid)) >= 3)
    os.killpg(process.pid, signal.SIGINT)
    assert (process.communicate(timeout=60)[1].strip(), process.returncode) == ("", 130)


def test_ctrl_c_is_deferred_when_another_thread_receives_it(start):
    script = """
import signal, sys, threading, time
from spacy_uwd.core.signals import deferring_interrupts
other = threading.Thread(target=time.sleep, args=(60,), daemon=True)
other.start()
try:
    with deferring_interrupts():
        signal.pthread_kill(other.ident, signal.SIGINT)
        for _ in range(20):
            time.sleep(0.01)
        print("finished", file=sys.stderr)
except KeyboardInterrupt:
    print("interrupted", file=sys.stderr)
"""
    assert start(script).communicate(timeout=60)[1].split() == ["finished", "interrupted"]


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_a_script_without_a_guard_is_told_what_to_add(start, tmp_path, method):
    script = f"""
import multiprocessing, spacy_uwd
multiprocessing.set_start_method("{method}", force=True)
spacy_uwd.discover(["text"], jobs=2)
"""
    error = start(script).communicate(timeout=60)[1]
    assert error.count("Traceback") == 1
    assert "InputError: each worker process would run the whole script again" in error
    assert 'if __name__ == "__main__":' in error.splitlines()[-1]
    assert list(tmp_path.glob("tmp/*")) == []


@pytest.mark.parametrize("handler", [signal.SIG_IGN, print])
def test_the_program_keeps_its_own_handler(handler):
    before = signal.signal(signal.SIGTERM, handler)
    try:
        with unwinding_on_termination():
            assert signal.getsignal(signal.SIGTERM) is handler
        assert signal.getsignal(signal.SIGTERM) is handler
    finally:
        signal.signal(signal.SIGTERM, before)
