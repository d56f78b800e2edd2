"""Events are set off by the corpus as it is read, or by a saved result, and never by the clock."""

import operator
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from dask_nodes import Nodes, die, pause
from distributed import Client
from texts import corpus

from spacy_uwd import InputError, adapt, discover
from spacy_uwd.discovery.counting import passes, shards
from spacy_uwd.discovery.executors import worker_pool
from spacy_uwd.discovery.executors.cluster import open_cluster
from spacy_uwd.discovery.executors.tasks import Task

_LINES = corpus("雾岭糕", "Q弹糕", "岚溪酥")
# No two shards are alike, or they would share their files.
TEXTS = _LINES + _LINES[::-1]
# Nine shards have been read by then, and one worker has at most four unfinished.
MIDWAY = 170


@pytest.fixture(autouse=True)
def scratch(monkeypatch, tmp_path):
    """Where temporary work folders go."""
    monkeypatch.setattr(shards, "SHARD_CHARACTERS", 200)
    monkeypatch.setenv("SPACY_UWD_WORKER_WAIT", "120")
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


@pytest.fixture
def nodes(tmp_path):
    started = Nodes(tmp_path)
    yield started
    started.close()


@pytest.fixture(scope="module")
def lasting_scheduler(tmp_path_factory):
    started = Nodes(tmp_path_factory.mktemp("dask"))
    yield started.start()
    started.close()


@pytest.fixture
def scheduler(lasting_scheduler):
    """It has no workers at first."""
    with Client(lasting_scheduler, set_as_default=False) as client:
        while client.nthreads():
            pass
    return lasting_scheduler


@pytest.fixture
def sent(monkeypatch):
    """Each shared value's worker and size, and each task's worker and size."""
    values, tasks, scatter, submit = [], [], Client.scatter, Client.submit

    def scattering(client, data, workers, **options):
        values.append((*workers, len(*data)))
        return scatter(client, data, workers=workers, **options)

    def submitting(client, function, *arguments, **options):
        size = sum(len(each) for each in arguments if isinstance(each, bytes))
        tasks.extend((worker, size) for worker in options.get("workers", ()))
        return submit(client, function, *arguments, **options)

    monkeypatch.setattr(Client, "scatter", scattering)
    monkeypatch.setattr(Client, "submit", submitting)
    return values, tasks


def midway(event):
    yield from TEXTS[:MIDWAY]
    event()
    yield from TEXTS[MIDWAY:]


def refusal(function, *arguments, **options):
    with pytest.raises(InputError) as caught:
        function(*arguments, **options)
    (line,) = str(caught.value).splitlines()
    return line


def assert_resumes(line, run, monkeypatch):
    """From the folder that the line names, without reading a finished shard again."""
    folder, proposed, real = re.search(r"--work-dir (\S+)", line)[1], [], passes.candidate_task
    finished = len(list(Path(folder).glob("*.candidates")))
    monkeypatch.setattr(passes, "candidate_task", lambda *task: proposed.append(1) or real(*task))
    expected, total = run(None), len(proposed)
    assert run(folder) == expected
    assert "雾岭糕" in str(expected)
    assert finished >= 5
    assert len(proposed) == 2 * total - finished


def test_late_workers_are_used_and_each_is_sent_a_value_once(
    pku, nodes, scheduler, sent, scratch, monkeypatch
):
    monkeypatch.setattr("spacy_uwd.discovery.executors.cluster._REFRESH_SECONDS", 0)
    workers, refresh = [], worker_pool.WorkerPool.refresh

    def join():
        workers.append(nodes.start(scheduler))

    def refresh_and_join_if_empty(self):
        refresh(self)
        if not workers:
            join()

    monkeypatch.setattr(worker_pool.WorkerPool, "refresh", refresh_and_join_if_empty)
    options = {"reference": TEXTS[::-1]}
    entries = discover(midway(join), pku, scheduler=scheduler, **options)
    assert entries == discover(TEXTS, pku, **options) != []
    values, tasks = sent
    assert sorted(worker for worker, size in values if size > 1_000_000) == sorted(workers)
    # The pipeline, and the strings to count in the corpus and in the reference.
    assert len(values) == len(set(values)) == 3 * len(workers) == 6
    assert max(size for _, size in tasks) < 20_000
    assert not list(scratch.iterdir())
    learned = adapt(TEXTS, pku, scheduler=scheduler).tokenizer.learned
    assert learned == adapt(TEXTS, pku).tokenizer.learned != []


@pytest.mark.parametrize("loss", ["killed", "paused"])
def test_a_lost_workers_shards_go_to_its_successor(pku, nodes, scheduler, loss):
    first = nodes.start(scheduler)

    def replace():
        if loss == "killed":
            nodes.kill(first)
        else:
            with Client(scheduler, set_as_default=False) as client:
                client.run(pause)
        nodes.start(scheduler)

    assert discover(midway(replace), pku, scheduler=scheduler) == discover(TEXTS, pku)


def test_a_shard_that_kills_every_worker_ends_the_run(nodes, scheduler):
    for _ in range(4):
        nodes.start(scheduler)
    with open_cluster(scheduler) as cluster:
        line = refusal(list, cluster.run(die, b"", [Task("fatal", ())]))
    assert line == "4 workers were lost on one shard; give them more memory"


def test_a_scheduler_without_the_package(pku, nodes, scratch):
    address = nodes.start(fault="missing")
    assert refusal(discover, TEXTS, pku, scheduler=address).startswith(
        f"the scheduler at {address} lacks spacy_uwd; install release "
    )
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(
    ("fault", "problem"),
    [("older", "has spacy_uwd 0.0.7; install"), ("edited", "has other code under the name")],
)
def test_a_worker_with_another_release(pku, nodes, scheduler, fault, problem):
    worker = nodes.start(scheduler, fault)
    line = refusal(adapt, TEXTS, pku, scheduler=scheduler)
    assert line.startswith(f"the worker at {worker} {problem}")


def test_an_unfit_worker_among_others_is_left_out(nodes, scheduler, sent):
    unfit, fit = (nodes.start(scheduler, fault) for fault in ("missing", None))
    tasks = [Task(letter, (letter.encode(),)) for letter in "abcdefgh"]
    with open_cluster(scheduler) as cluster:
        with pytest.warns(RuntimeWarning, match=f"{unfit} is left out, as it lacks") as caught:
            results = dict(cluster.run(operator.add, b"-", tasks))
        assert results == {letter: b"-" + letter.encode() for letter in "abcdefgh"}
        assert sum("left out" in str(warning.message) for warning in caught) == 1
        assert {worker for worker, _ in sent[1]} == {fit}
        line = refusal(list, cluster.run(operator.sub, b"-", tasks))
        assert line.startswith(f'the worker at {fit} failed with "TypeError: unsupported')


def test_no_workers(cli, save, scheduler, scratch, monkeypatch):
    monkeypatch.setenv("SPACY_UWD_WORKER_WAIT", "0.1")
    run = cli("discover", save("a.txt", "\n".join(TEXTS)), "--scheduler", scheduler, "--quiet")
    assert run.error == (
        f"error: the scheduler at {scheduler} has had no running workers for 0.1 seconds; "
        f"start one with `dask worker {scheduler}`, or set SPACY_UWD_WORKER_WAIT to wait longer"
    )
    assert not list(scratch.iterdir())
    monkeypatch.setenv("SPACY_UWD_WORKER_WAIT", "soon")
    assert "use a number of seconds" in cli("discover", "-", "--scheduler", scheduler).error


def test_the_last_worker_dies(pku, nodes, scheduler, tmp_path, monkeypatch):
    monkeypatch.setenv("SPACY_UWD_WORKER_WAIT", "0.1")
    worker, folder = nodes.start(scheduler), tmp_path / "work"
    texts = midway(lambda: nodes.kill(worker))
    line = refusal(discover, texts, pku, scheduler=scheduler, work_dir=folder)
    assert "has had no running workers" in line
    assert line.endswith(f"--work-dir {folder} (work_dir in Python)")
    assert_resumes(line, lambda kept: discover(TEXTS, pku, work_dir=kept), monkeypatch)


_STALLING = """
import sys
from spacy_uwd.cli.main import main
from spacy_uwd.discovery.counting import shards

spool, shards.SHARD_CHARACTERS = shards.WorkFolder.spool, 200

def stalling(folder, texts):
    for number, name in enumerate(spool(folder, texts)):
        if number == 10:
            print("midway", flush=True)
            sys.stdin.readline()
        yield name

shards.WorkFolder.spool = stalling
main()
"""


def test_the_scheduler_dies(cli, nodes, save, scratch, monkeypatch):
    """In a process of its own, since Dask also logs from threads and at exit."""
    address = nodes.start()
    arguments = ["discover", save("a.txt", "\n".join(TEXTS)), "--pipeline", "pku", "--quiet"]
    nodes.start(address)
    with subprocess.Popen(
        [sys.executable, "-c", _STALLING, *arguments, "--scheduler", address],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "TMPDIR": str(scratch)},
        text=True,
    ) as command:
        assert command.stdout.readline() == "midway\n"
        nodes.kill(address)
        out, error = command.communicate("\n", timeout=120)
    assert (command.returncode, out, len(error.splitlines())) == (1, "", 1), error
    assert error.startswith(f"error: the scheduler at {address} stopped answering; start it again")
    assert_resumes(
        error, lambda kept: cli(*arguments, *(["--work-dir", kept] if kept else [])), monkeypatch
    )
