"""The uwd_tagger component. Its model is stored with the tokenizer, since the verifier uses it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from spacy.attrs import POS, TAG
from spacy.parts_of_speech import IDS
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.core.native import Array, array
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.scoring import score_tags
from spacy_uwd.pipeline.tokenizer import Tokenizer


class TaggerComponent(Component):
    def __init__(self, tokenizer: Tokenizer, name: str) -> None:
        self.name = name
        self._tokenizer = tokenizer

    def __call__(self, doc: Doc) -> Doc:
        tokens = self._tokenizer._analysis(doc, tagged=False)
        self._tokenizer._models.tagger.tag(tokens)
        rows: Any = tag_attributes(tokens.lexicon.tagset).take(array(tokens.tags), axis=0)
        doc.from_array([TAG, POS], rows)
        # A user's tag stands even if the tag set lacks it.
        for start, tag in tokens.claimed.items():
            if tag and tokens.token_at[start]:
                doc[tokens.token_at[start] - 1].tag_ = tag
        return doc

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, float | None]:
        return score_tags(examples)


@lru_cache(maxsize=8)
def tag_attributes(tagset: TagSet) -> Array:
    """spaCy's numbers for each tag and its Universal POS."""
    pairs = zip(tagset.names, tagset.universal, strict=True)
    return np.array([(get_string_id(name), IDS[pos]) for name, pos in pairs], np.uint64)
