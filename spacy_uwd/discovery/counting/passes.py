"""The two passes over a corpus. Each result goes to disk, and a finished one is not redone."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from tqdm import tqdm

from spacy_uwd.core.storage import digest, pack, write_file
from spacy_uwd.discovery.counting.candidate_pass import rows_in
from spacy_uwd.discovery.counting.count_pass import CorpusCounts
from spacy_uwd.discovery.counting.shards import WorkFolder
from spacy_uwd.discovery.executors.cluster import Cluster
from spacy_uwd.discovery.executors.processes import run_locally
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.executors.tasks import Task, TaskFunction, candidate_task, count_task
from spacy_uwd.engine.analyzer import Analyzer


@dataclass(frozen=True)
class Shard:
    text: str
    candidates: str
    has_terms: bool


@dataclass
class Passes:
    """`analyzer` is pickled where workers are used. `fingerprint` identifies its pipeline."""

    folder: WorkFolder
    workers: Resources
    analyzer: Analyzer | bytes
    fingerprint: str
    progress: bool
    cluster: Cluster | None = None

    def propose(
        self, texts: Iterable[str], min_count: int, proposing: bool, with_terms: bool = False
    ) -> list[Shard]:
        shards: list[Shard] = []

        def tasks() -> Iterator[Task]:
            for name in self.folder.spool(texts):
                origin = f"{name} {self.fingerprint} {min_count} {proposing} {with_terms}"
                shards.append(Shard(name, digest(origin.encode()) + ".candidates", with_terms))
                if not self.folder.has("candidates", shards[-1].candidates):
                    arguments = (self.folder.data(name), min_count, proposing, with_terms)
                    yield Task(shards[-1].candidates, arguments)

        deque(self._saved(self._run(candidate_task, self.analyzer, tasks()), "reading", None), 0)
        return shards

    def words(self, shards: list[Shard], name: str = "words") -> Iterator[list[Any]]:
        return (rows_in(self.folder.read("candidates", shard.candidates), name) for shard in shards)

    def count(self, shards: list[Shard], strings: list[str], candidates: int) -> CorpusCounts:
        wanted = pack("strings", {"strings": strings, "candidates": candidates}, 1)
        fingerprint = digest(wanted).encode()
        names = [digest(fingerprint, shard.candidates.encode()) + ".counts" for shard in shards]
        numbers = defaultdict(list)
        for number, name in enumerate(names):
            numbers[name].append(number)
        missing = {
            n: shards[at[0]] for n, at in numbers.items() if not self.folder.has("counts", n)
        }
        data = self.folder.data
        tasks = (Task(n, (data(s.text), data(s.candidates))) for n, s in missing.items())
        results = self._run(count_task, wanted, tasks, candidates)
        corpus_counts = CorpusCounts(len(strings), candidates)
        # Each is added while the workers go on with the next.
        kept = (name for name in numbers if name not in missing)
        for name in chain(self._saved(results, "counting", len(missing)), kept):
            tables = self.folder.read("counts", name)
            for number in numbers[name]:
                corpus_counts.add(number, tables)
        return corpus_counts

    def occurrences(self, shards: list[Shard], strings: list[str]) -> list[int]:
        """Return how often each string occurs, inside other words too."""
        return self.count(shards, strings, 0).occurrences.tolist() if strings else []

    def _run(
        self,
        function: TaskFunction,
        shared: Analyzer | bytes,
        tasks: Iterable[Task],
        candidates: int = 0,
    ) -> Iterator[tuple[str, bytes]]:
        if self.cluster and isinstance(shared, bytes):
            return self.cluster.run(function, shared, tasks)
        return run_locally(function, shared, tasks, self.workers.local_jobs(candidates))

    def _saved(
        self, results: Iterable[tuple[str, bytes]], label: str, total: int | None
    ) -> Iterator[str]:
        for name, data in tqdm(results, label, total, unit=" shards", disable=not self.progress):
            write_file(self.folder.path / name, data)
            yield name
