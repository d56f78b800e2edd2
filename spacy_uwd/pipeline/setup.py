"""What a process and a vocabulary need before one of our tokenizers or finders is used."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from spacy.attrs import IS_STOP, LIKE_NUM
from spacy.language import Language
from spacy.vocab import Vocab

from spacy_uwd.core.storage import require_this_release
from spacy_uwd.engine.analyzer import warn_if_uncompiled
from spacy_uwd.pipeline.extensions import register_extensions
from spacy_uwd.pipeline.noun_chunks import noun_chunks
from spacy_uwd.pipeline.owners import note_host
from spacy_uwd.text.characters import fold
from spacy_uwd.text.numbers import is_value

_Part = TypeVar("_Part", bound="HostMeta")


class HostMeta:
    """A part that keeps its pipeline's `meta` requiring a release that can open it."""

    _host_meta: dict[str, Any] | None = None

    def within(self: _Part, nlp: Language) -> _Part:
        note_host(nlp.vocab, nlp)
        self._host_meta = nlp.meta
        self._renew_requirement()
        return self

    def _renew_requirement(self) -> None:
        """Call this after loading, since spaCy has then read the old meta."""
        if self._host_meta is not None:
            require_this_release(self._host_meta)


def prepare_process() -> None:
    register_extensions()
    warn_if_uncompiled()


def prepare_vocab(vocab: Vocab) -> None:
    """Mend this vocabulary alone, so that other Chinese pipelines stay as they are."""
    if vocab.get_noun_chunks is None:
        vocab.get_noun_chunks = noun_chunks  # type: ignore[assignment]
    # spaCy's Chinese stop words and numerals are Simplified only, and it lacks 两 and 3.5万.
    getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
    for attribute, wrapper in ((IS_STOP, _in_either_script), (LIKE_NUM, _like_num)):
        # Pipelines may share a vocabulary.
        if attribute in getters and getattr(getters[attribute], "func", None) is not wrapper:
            getters[attribute] = partial(wrapper, getters[attribute])


def _like_num(getter: Callable[[str], bool], word: str) -> bool:
    return _in_either_script(getter, word) or is_value(fold(word))


def _in_either_script(getter: Callable[[str], bool], word: str) -> bool:
    if getter(word):
        return True
    return not word.isascii() and (folded := fold(word)) != word and getter(folded)
