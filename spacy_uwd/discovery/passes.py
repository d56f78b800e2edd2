"""The two passes over a corpus. Each result goes to disk, and a finished one is not redone."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from tqdm import tqdm

from spacy_uwd.core.storage import digest, pack, write_file
from spacy_uwd.discovery.census import Census
from spacy_uwd.discovery.cluster import Cluster
from spacy_uwd.discovery.processes import run_locally
from spacy_uwd.discovery.shards import WorkFolder
from spacy_uwd.discovery.survey import words_in
from spacy_uwd.discovery.tasks import Task, TaskFunction, census_task, survey_task
from spacy_uwd.discovery.workers import Workers
from spacy_uwd.engine.model import Model


@dataclass(frozen=True)
class Shard:
    text: str
    survey: str


@dataclass
class Passes:
    """`model` is pickled where workers are used. `fingerprint` tells one pipeline from another."""

    folder: WorkFolder
    workers: Workers
    model: Model | bytes
    fingerprint: str
    progress: bool
    cluster: Cluster | None = None

    def survey(self, texts: Iterable[str], least_count: int, nominating: bool) -> list[Shard]:
        shards: list[Shard] = []

        def tasks() -> Iterator[Task]:
            for name in self.folder.spool(texts):
                origin = f"{name} {self.fingerprint} {least_count} {nominating}"
                shards.append(Shard(name, digest(origin.encode()) + ".survey"))
                if not self.folder.has("survey", shards[-1].survey):
                    arguments = (self.folder.data(name), least_count, nominating)
                    yield Task(shards[-1].survey, arguments)

        deque(self._saved(self._run(survey_task, self.model, tasks()), "reading", None), 0)
        return shards

    def words(self, shards: list[Shard]) -> Iterator[list[Any]]:
        return (words_in(self.folder.read("survey", shard.survey)) for shard in shards)

    def count(self, shards: list[Shard], strings: list[str], nominees: int) -> Census:
        wanted = pack("strings", {"strings": strings, "nominees": nominees}, 1)
        fingerprint = digest(wanted).encode()
        names = [digest(fingerprint, shard.survey.encode()) + ".census" for shard in shards]
        numbers = defaultdict(list)
        for number, name in enumerate(names):
            numbers[name].append(number)
        missing = {
            n: shards[at[0]] for n, at in numbers.items() if not self.folder.has("census", n)
        }
        data = self.folder.data
        tasks = (Task(n, (data(s.text), data(s.survey))) for n, s in missing.items())
        results = self._run(census_task, wanted, tasks, nominees)
        census = Census(len(strings), nominees)
        # Each is added while the workers go on with the next.
        kept = (name for name in numbers if name not in missing)
        for name in chain(self._saved(results, "counting", len(missing)), kept):
            tables = self.folder.read("census", name)
            for number in numbers[name]:
                census.add(number, tables)
        return census

    def _run(
        self,
        function: TaskFunction,
        shared: Model | bytes,
        tasks: Iterable[Task],
        nominees: int = 0,
    ) -> Iterator[tuple[str, bytes]]:
        if self.cluster and isinstance(shared, bytes):
            return self.cluster.run(function, shared, tasks)
        return run_locally(function, shared, tasks, self.workers.local_jobs(nominees))

    def _saved(
        self, results: Iterable[tuple[str, bytes]], label: str, total: int | None
    ) -> Iterator[str]:
        for name, data in tqdm(results, label, total, unit=" shards", disable=not self.progress):
            write_file(self.folder.path / name, data)
            yield name
