"""Dask schedulers and workers on loopback, each in a process that a test can kill."""

import asyncio
import importlib.metadata
import logging
import multiprocessing
import os
import sys

from distributed import Scheduler, Status, Worker

# Importing Dask takes longer than most of the tests, so where possible it is done once.
if "forkserver" in multiprocessing.get_all_start_methods():
    _CONTEXT = multiprocessing.get_context("forkserver")
    _CONTEXT.set_forkserver_preload(["pytest", "numpy", "distributed"])
else:
    _CONTEXT = multiprocessing.get_context("spawn")


class Nodes:
    def __init__(self, folder):
        self._folder, self._processes = str(folder), {}

    def start(self, scheduler=None, fault=None):
        """Start a scheduler, or a worker for one. Return its address once it is ready."""
        receiver, sender = _CONTEXT.Pipe(duplex=False)
        process = _CONTEXT.Process(
            target=_run, args=(scheduler, fault, self._folder, sender), daemon=True
        )
        with receiver:
            with sender:
                process.start()
            address = receiver.recv()
        self._processes[address] = process
        return address

    def kill(self, address):
        process = self._processes.pop(address)
        process.kill()
        process.join()

    def close(self):
        for address in list(self._processes):
            self.kill(address)


def pause(dask_worker):
    """As Dask does when a worker is short of memory."""
    dask_worker.status = Status.paused


def die(shared):
    os._exit(1)


def _run(scheduler, fault, folder, sender):
    logging.disable()
    _spoil(fault)
    asyncio.run(_serve(scheduler, folder, sender))


def _spoil(fault):
    """Make this process look like another installation."""
    real = importlib.metadata.Distribution.from_name

    class Older:
        version = "0.0.7"

    def from_name(name):
        if name == "spacy_uwd" and fault == "missing":
            raise importlib.metadata.PackageNotFoundError(name)
        return Older if name == "spacy_uwd" and fault == "older" else real(name)

    importlib.metadata.Distribution.from_name = from_name
    if fault == "missing":
        sys.modules["spacy_uwd"] = None
    if fault == "edited":
        sys.modules["spacy_uwd.discovery.executors.source_digest"] = None


async def _serve(scheduler, folder, sender):
    options = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    if scheduler:
        node = Worker(scheduler, nthreads=2, memory_limit=0, local_directory=folder, **options)
    else:
        node = Scheduler(port=0, **options)
    await node
    while scheduler and node.address not in await node.scheduler.ncores_running():
        await asyncio.sleep(0.01)
    sender.send(node.address)
    # No node outlives the tests' process.
    await asyncio.to_thread(multiprocessing.parent_process().join)
    os._exit(0)
