"""Running the converted network on ONNX Runtime."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from importlib.util import find_spec
from itertools import islice

import numpy as np

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import first_use
from spacy_uwd.neural.architecture import OUTPUTS
from spacy_uwd.neural.inputs import LIST_FEATURES, BertVocabulary
from spacy_uwd.neural.threads import thread_count

_NEEDED = ("onnxruntime", "onnx", "huggingface_hub", "safetensors", "filelock")
# A later component reads a batch of Docs again, and this holds the sentences of one.
_CACHED_SENTENCES = 1024
# So many sentences wait for each thread. It bounds the memory, and the wait after Ctrl-C.
_SENTENCES_PER_THREAD = 16
_ERRORS_ONLY = 3


class Runtime:
    def __init__(self) -> None:
        import onnxruntime

        from spacy_uwd.neural.conversion import VOCABULARY_KEY, converted_network

        self.threads = thread_count()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = self.threads
        options.log_severity_level = _ERRORS_ONLY
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        self._session = onnxruntime.InferenceSession(
            str(converted_network()), options, ["CPUExecutionProvider"]
        )
        metadata = self._session.get_modelmeta().custom_metadata_map
        self._vocabulary = BertVocabulary(json.loads(metadata[VOCABULARY_KEY]))
        self._cached = lru_cache(_CACHED_SENTENCES)(self._run)

    def scores(self, sentences: Iterable[tuple[str, Array]]) -> Iterator[Array]:
        """Yield the log-probabilities for each folded sentence with its list features.

        Each sentence runs alone. Quantization takes its scales from the whole input, so a batch
        would make the result depend on the other sentences.
        """
        waiting = ((folded, lists.tobytes()) for folded, lists in sentences)
        while batch := list(islice(waiting, _SENTENCES_PER_THREAD * self.threads)):
            if min(len(batch), self.threads) == 1:
                yield from (self._cached(*sentence) for sentence in batch)
            else:
                with ThreadPoolExecutor(self.threads) as pool:
                    yield from list(pool.map(self._cached, *zip(*batch, strict=True)))

    def _run(self, folded: str, lists: bytes) -> Array:
        inputs = {
            "ids": self._vocabulary.encode(folded),
            "lists": np.frombuffer(lists, np.float32).reshape(-1, LIST_FEATURES),
        }
        # The first and the last token are BERT's own.
        scores = self._session.run(None, inputs)[0][1:-1]
        tasks = np.split(scores, np.cumsum(OUTPUTS)[:-1], axis=1)
        return np.hstack([each - np.logaddexp.reduce(each, 1, keepdims=True) for each in tasks])


# By process. A forked child lacks the threads of its parent's session, so it can neither run nor
# free that.
_runtimes: dict[int, Runtime] = {}


def runtime() -> Runtime:
    with first_use:
        if os.getpid() not in _runtimes:
            if missing := [name for name in _NEEDED if not find_spec(name)]:
                raise InputError(
                    f"the accurate mode needs {missing[0]}; in the clone of spacy_uwd, run "
                    'pip install ".[accurate]"'
                )
            _runtimes[os.getpid()] = Runtime()
        return _runtimes[os.getpid()]
