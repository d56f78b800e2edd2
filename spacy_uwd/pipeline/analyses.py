"""The arrays behind each thread's latest Docs, which spare every stage from making them again."""

from __future__ import annotations

import threading
import weakref
from collections import deque
from typing import Any, NamedTuple

from spacy.tokens import Doc

from spacy_uwd.core.native import Ints
from spacy_uwd.segmentation.tokens import Tokens

# In tokens. Each Doc counts for some more, so that empty ones fill a batch too.
BATCH_SIZE = 20_000
DOC_OVERHEAD = 60


class Surface(NamedTuple):
    """What makes a Doc's tokens. A text is a string, or spaCy's number for it."""

    texts: list[Any]
    spaces: list[bool]
    offsets: Ints


class Analysis(NamedTuple):
    tokens: Tokens
    tokenizer: Any
    # None if the Doc was made elsewhere.
    surface: Surface | None = None


class _Latest(threading.local):
    """An analysis goes when its Doc does, or once two batches of others have come after it."""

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


latest = _Latest()
