"""Processes that run the network do not compete for the same cores."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from distributed import Client

from spacy_uwd.discovery.executors.processes import run_locally
from spacy_uwd.discovery.executors.tasks import Task
from spacy_uwd.neural.threads import thread_count


def count_in_worker(_):
    return thread_count()


def test_workers_share_the_cores(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    cores = thread_count()
    assert list(run_locally(count_in_worker, b"", [Task("a", ())], 2)) == [
        ("a", max(cores // 2, 1))
    ]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert pool.submit(thread_count).result() == 1
    with Client(
        processes=False, n_workers=1, protocol="tcp://", host="127.0.0.1", dashboard_address=None
    ) as client:
        assert client.submit(thread_count).result() == 1
