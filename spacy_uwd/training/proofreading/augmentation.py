"""Data augmentation: add typos to whole documents, since real typos come in single sentences."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.engine.model import Model
from spacy_uwd.proofreading.constants import COMMON, Sound
from spacy_uwd.proofreading.generator import CandidateGenerator
from spacy_uwd.text.characters import fold
from spacy_uwd.training.proofreading.texts import Pair

# A fraction of the real typo rate, since synthetic typos are easier than real ones.
_RATE = 0.3
# The probability that a typo is repeated throughout the document, as some writers do.
_REPEAT_RATE = 0.2
_TERM_TYPO_RATE = 0.25
_SHAPE_TYPO_SHARE = 0.2


class TypoAugmenter:
    def __init__(
        self,
        real: Sequence[Pair],
        generator: CandidateGenerator,
        classes: Array,
        shares: Array,
        model: Model,
    ) -> None:
        self._generator, self._classes, self._model = generator, classes, model
        self._frequency_weights = np.sqrt(shares)
        self._random = random.Random(0)
        self._confusions = defaultdict[str, list[str]](list)
        self._uses = Counter(fold("".join(pair.meant for pair in real)))
        for pair in real:
            for written, meant in zip(fold(pair.written), fold(pair.meant), strict=True):
                if written != meant:
                    self._confusions[meant].append(written)

    def add_typos(self, text: str) -> Pair:
        folded, draw = fold(text), self._random.random
        changes = {}
        for at, character in enumerate(folded):
            confusions = self._confusions.get(character)
            if confusions and draw() < _RATE * len(confusions) / self._uses[character]:
                changes[at] = self._random.choice(confusions)
                start = folded.find(folded[at : at + 2]) if draw() < _REPEAT_RATE else -1
                while start >= 0:
                    changes[start] = changes[at]
                    start = folded.find(folded[at : at + 2], start + 2)
        changes |= self._in_terms(text, folded)
        scripts = self._generator.scripts
        script = scripts.traditional if scripts.lean(text) > 0 else scripts.simplified
        spelt = {at: script.spell(character, 0, "", "") for at, character in changes.items()}
        return Pair("".join(spelt.get(at, character) for at, character in enumerate(text)), text)

    def _in_terms(self, text: str, folded: str) -> dict[int, str]:
        """Return typos for some recurring unknown words, in one mention of each."""
        mentions = defaultdict(list)
        for word in self._model.analyze(text).words:
            mentions[folded[word.start_char : word.end_char]].append(word.start_char)
        changes = {}
        for term, starts in mentions.items():
            if len(starts) > 2 and self._random.random() < _TERM_TYPO_RATE:
                offset = self._random.randrange(len(term))
                if other := self._similar_character(term[offset]):
                    changes[self._random.choice(starts) + offset] = other
        return changes

    def _similar_character(self, character: str) -> str:
        alphabet = self._generator.alphabet
        shapes, sounds = np.divmod(self._classes[alphabet.letter(character)], len(Sound))
        is_alike = (
            shapes > 1 if self._random.random() < _SHAPE_TYPO_SHARE else sounds > Sound.MERGED
        )
        weights = (self._frequency_weights[:COMMON] * is_alike).tolist()
        return (
            self._random.choices(alphabet.characters[:COMMON], weights)[0] if any(weights) else ""
        )
