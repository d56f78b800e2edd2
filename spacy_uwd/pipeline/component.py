"""What every component shares: working through a stream in small batches."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from spacy.tokens import Doc
from spacy.util import raise_error

from spacy_uwd.pipeline.cache import BATCH_SIZE, DOC_OVERHEAD

_ErrorHandler = Callable[[str, Any, list[Doc], Exception], Any]


class Component:
    name: str
    _error_handler: _ErrorHandler | None = None

    def __call__(self, doc: Doc) -> Doc:
        raise NotImplementedError

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        """A stage that runs many times in a row stays in the processor's caches."""
        batch, size = list[Doc](), 0
        for doc in stream:
            batch.append(doc)
            size += len(doc) + DOC_OVERHEAD
            if size >= BATCH_SIZE or len(batch) >= batch_size:
                yield from self._process(batch)
                size = 0
        yield from self._process(batch)

    def set_error_handler(self, error_handler: _ErrorHandler) -> None:
        self._error_handler = error_handler

    def get_error_handler(self) -> _ErrorHandler:
        return self._error_handler or raise_error

    def _process(self, batch: list[Doc]) -> list[Doc]:
        """Process the Docs of the batch, and empty it."""
        done = []
        for doc in batch:
            try:
                done.append(self(doc))
            except Exception as error:
                self.get_error_handler()(self.name, self, [doc], error)
        batch.clear()
        return done
