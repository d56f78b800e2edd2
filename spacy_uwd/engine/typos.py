"""The steps of proofreading one text, after its unknown words are found."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from spacy_uwd.core.errors import require_fraction
from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import require
from spacy_uwd.engine.results.alignment import (
    typo_to_original,
    values_from_original,
    words_from_original,
)
from spacy_uwd.engine.results.reader import Results, refusing_damage, word_rows, words_of
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.proofreading.annotated import AnnotatedText
from spacy_uwd.proofreading.pairs import HouseRules, checked_pair
from spacy_uwd.proofreading.proofreader import MODEL_PATH, THRESHOLD, Proofreader, load_proofreader
from spacy_uwd.proofreading.traditional_forms import CONFIDENCE, load_forms
from spacy_uwd.proofreading.typos import without_overlaps
from spacy_uwd.proofreading.user_words import UserWords
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.words import check_word


@dataclass
class TypoFinder:
    """The proofreader with a user's settings and rules. Its model is read on first use."""

    threshold: float = THRESHOLD
    rules: HouseRules = field(default_factory=lambda: HouseRules({}, ()))
    # Whether a misspelt word stays among the unknown words.
    keep_words: bool = False
    model_path: Path = MODEL_PATH
    _user_words: UserWords | None = None

    def __post_init__(self) -> None:
        require_fraction("threshold", self.threshold)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_user_words": None}

    def add_pairs(self, pairs: Mapping[str, str]) -> None:
        added = dict(checked_pair(*pair) for pair in pairs.items())
        self.rules = HouseRules(self.rules.pairs | added, set(self.rules.ignored) - set(added))

    def ignore(self, *strings: str) -> None:
        self.rules = HouseRules(self.rules.pairs, [*self.rules.ignored, *map(check_word, strings)])

    def find(self, text: Text, results: Results, segmenter: Segmenter) -> None:
        """Add the typos to the results, and take the misspelt words out of them."""
        words, probabilities = words_of(results), _improper_probabilities(text, results)
        proofreader, rules = load_proofreader(self.model_path), self.rules
        own = self._words_of(segmenter.user, proofreader)
        protected = [*own.protected(text), *rules.protected(text)]
        annotated = AnnotatedText(text, probabilities, words_from_original(text, words), protected)
        typos = proofreader.find(annotated, [own.terms], self.threshold)
        if self.threshold <= CONFIDENCE:
            reading = _for_forms(annotated, own, rules)
            edges, scripts = _word_edges(text, segmenter), proofreader.generator.scripts
            typos = without_overlaps([*load_forms().typos_in(reading, edges, scripts), *typos])
        if rules.pairs:
            by_rules = rules.typos_in(text, _word_edges(text, segmenter), proofreader.generator)
            typos = without_overlaps([*by_rules, *typos])
        typos = [typo_to_original(text, typo) for typo in typos]
        results["typos"] = [astuple(typo) for typo in typos]
        misspelt = {(typo.start_char, typo.end_char) for typo in typos}
        kept = [word for word in words if (word.start_char, word.end_char) not in misspelt]
        if not self.keep_words and len(kept) < len(words):
            results["words"] = word_rows(kept)

    def _words_of(self, user: UserDictionary, proofreader: Proofreader) -> UserWords:
        own = self._user_words
        if own is None or own.user is not user or own.revision != user.revision:
            own = self._user_words = UserWords(user, proofreader.generator)
        return own


def _for_forms(annotated: AnnotatedText, own: UserWords, rules: HouseRules) -> AnnotatedText:
    """Learned words are held folded, so they do not vouch for a Traditional spelling."""
    text, learned = annotated.text, own.user.soft_words.learned
    if not learned:
        return annotated
    spans = [span for span in own.protected(text) if text.folded[slice(*span)] not in learned]
    return replace(annotated, protected=[*spans, *rules.protected(text)])


def _word_edges(text: Text, segmenter: Segmenter) -> Iterator[int]:
    """Yield the word boundaries lazily: the text is cut again only if a pair matches."""
    tokens = segmenter.segment(text.visible)
    yield from (*tokens.starts, *tokens.ends)


@refusing_damage
def _improper_probabilities(text: Text, results: Results) -> Array:
    """Zeros, if a component that replaces the detector gave none."""
    values = results.get("chances") or bytes(2 * results["length"])
    require(len(values) == 2 * results["length"], "too few probabilities")
    return np.frombuffer(values_from_original(text, values, 2), np.uint16)
