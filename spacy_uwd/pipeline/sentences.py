"""The component that sets `doc.sents`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from spacy.attrs import IDX, SENT_START
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.pipeline.component import Component
from spacy_uwd.text.sentence_boundaries import sentence_starts


class SentenceComponent(Component):
    """It reads only the text, so it may stand anywhere, after any tokenizer."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __call__(self, doc: Doc) -> Doc:
        if len(doc):
            offsets, earlier = doc.to_array([IDX, SENT_START]).view(np.int64).T
            found = np.where(np.isin(offsets, [0, *sentence_starts(doc.text)]), 1, -1)
            # As with spaCy's sentencizer, what another component decided stands.
            column: Any = np.where(earlier, earlier, found).astype(np.uint64)
            doc.from_array([SENT_START], column)
        return doc

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, Any]:
        scores = Scorer.score_spans(
            examples, "sents", has_annotation=lambda doc: doc.has_annotation("SENT_START")
        )
        del scores["sents_per_type"]
        return scores
