"""The fast mode's model. It has only the segmenter, whose character model gives the words."""

from __future__ import annotations

from typing import Any

import cython

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.defaults import FAST_MODE
from spacy_uwd.engine.results.alignment import tokens_to_original
from spacy_uwd.engine.settings import refuse_fast_mode
from spacy_uwd.stages.segmentation.segmenter import Segmenter

if not cython.compiled:
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.engine.results.word_offsets import WordOffsets
    from spacy_uwd.stages.segmentation.whole_words import find_whole_words
    from spacy_uwd.text.normalized import Text, normalize

# Compiled code takes no subclass, such as NumPy's, for an argument that says `str`.
_AnyText = str


class FastModel:
    def __init__(self, segmenter: Segmenter) -> None:
        if segmenter.model is None:
            raise InputError(
                "the fast mode needs a character model, which this pipeline lacks; "
                "use the standard mode"
            )
        self.segmenter = segmenter

    def word_offsets(self, original: _AnyText) -> WordOffsets:
        text: Text = normalize(str.__str__(original))
        starts, ends = IntList(len(text.codes)), IntList(len(text.codes))
        segmenter = self.segmenter
        with segmenter.user.lock:
            find_whole_words(segmenter, text, starts, ends)
        spans = WordOffsets(text.original).at(starts.items[: starts.size], ends.items[: ends.size])
        if text.offsets is not None:
            aligned = tokens_to_original(text, spans.starts, spans.ends)
            spans.at(aligned.starts, aligned.ends)
        return spans

    def __getattr__(self, name: str) -> Any:
        """All else that a Model has needs the later stages."""
        if not name.startswith("__"):
            refuse_fast_mode(FAST_MODE, "tags, unknown words or entities")
        raise AttributeError(name)
