"""`finetune`: a copy of a pipeline or an Analyzer that has learned from segmented sentences."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar, cast

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.hosts import Host, analyzer_of, owners_of
from spacy_uwd.files.corpora.segmented import (
    SegmentedText,
    first_unsegmented,
    from_words,
    is_unsegmented,
)
from spacy_uwd.finetuning.corrections import Corrections
from spacy_uwd.finetuning.tuning import tuned_state
from spacy_uwd.pipeline.copying import copy_of, default_pipeline

_Host = TypeVar("_Host", bound=Host | Analyzer)
_CURE = 'pass a list of examples, each a list of words or a Doc, as in [["没", "收到", "货"]]'


def finetune(examples: Iterable[Iterable[Any]], nlp: _Host | None = None) -> _Host:
    """Return a copy of `nlp` that cuts as the examples do. See docs/finetuning.md."""
    sentences = _read(examples)
    tuned, messages = tuned_copy(sentences, cast(_Host, default_pipeline()) if nlp is None else nlp)
    for message in messages:
        warnings.warn(message, stacklevel=2)
    return tuned


def tuned_copy(examples: Sequence[SegmentedText], nlp: _Host) -> tuple[_Host, list[str]]:
    """Return the fine-tuned copy, and a message on each correction that it has not learned."""
    analyzer = analyzer_of(nlp)
    if analyzer.segmenter.path_scorer != "characters":
        raise InputError(
            "this pipeline does not segment with a character model, so it has nothing to "
            'fine-tune; use one whose path_scorer is "characters", such as open'
        )
    corrections = Corrections(examples, analyzer)
    tuned = copy_of(nlp)
    for original, copied in zip(_analyzers(nlp), _analyzers(tuned), strict=True):
        if original.segmenter.model is not None:
            parts, lexicon = copied.base.parts, original.base.lexicon
            state = tuned_state(parts.read("characters", dict), lexicon, corrections)
            copied.base.load(parts.changed("characters", state))
    return tuned, corrections.messages + corrections.unlearned(analyzer_of(tuned))


def _analyzers(nlp: Host | Analyzer) -> list[Analyzer]:
    return [nlp] if isinstance(nlp, Analyzer) else [owner.analyzer for owner in owners_of(nlp)]


def _read(examples: Iterable[Iterable[Any]]) -> list[SegmentedText]:
    if not _is_list(examples):
        raise InputError(f"examples cannot be a {type(examples).__name__}; {_CURE}")
    sentences = [_words(example, number) for number, example in enumerate(examples, 1)]
    if not any(word.strip() for words in sentences for word in words):
        raise InputError(f"there are no examples; {_CURE}")
    faulty = [at for at, words in enumerate(sentences) if is_unsegmented(words)]
    if (first := faulty[0] if faulty else first_unsegmented(sentences)) is not None:
        raise InputError(f"example {first + 1} is not segmented; {_CURE}")
    return [from_words(words, f"example {at}") for at, words in enumerate(sentences, 1)]


def _is_list(value: object) -> bool:
    """A string, a dict or a table would be read as its characters or its keys."""
    is_other = isinstance(value, str | bytes | Mapping) or hasattr(value, "columns")
    return isinstance(value, Iterable) and not is_other


def _words(example: Iterable[Any], number: int) -> list[str]:
    if not _is_list(example):
        raise InputError(f"example {number} is a {type(example).__name__}; {_CURE}")
    # A Doc's tokens have this attribute.
    words = [getattr(word, "text_with_ws", word) for word in example]
    for word in words:
        if not isinstance(word, str):
            raise InputError(f"a word of example {number} is a {type(word).__name__}; {_CURE}")
    return [str(word) for word in words]
