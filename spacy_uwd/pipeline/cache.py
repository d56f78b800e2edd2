"""A cache of the analyses of each thread's latest Docs. No result may depend on it."""

from __future__ import annotations

import threading
import weakref
from collections import deque

from spacy.tokens import Doc

from spacy_uwd.engine.analysis import Analysis

# In tokens. Each Doc counts for some more, so that empty ones fill a batch too.
BATCH_SIZE = 20_000
DOC_OVERHEAD = 60


class _Recent(threading.local):
    """An analysis is dropped with its Doc, or after two batches of later ones."""

    def __init__(self) -> None:
        self._held: dict[weakref.ref[Doc], Analysis] = {}
        self._order: deque[tuple[weakref.ref[Doc], int]] = deque()
        self._total = 0

    def put(self, doc: Doc, analysis: Analysis) -> None:
        held, size = self._held, analysis.tokens.size + DOC_OVERHEAD
        while self._total > 2 * BATCH_SIZE:
            oldest, freed = self._order.popleft()
            held.pop(oldest, None)
            self._total -= freed
        reference = weakref.ref(doc, lambda gone: held.pop(gone, None))
        held[reference] = analysis
        self._order.append((reference, size))
        self._total += size

    def get(self, doc: Doc) -> Analysis | None:
        return self._held.get(weakref.ref(doc))


recent = _Recent()
