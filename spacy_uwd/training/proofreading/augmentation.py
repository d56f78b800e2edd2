"""Typos put into whole documents, since the real ones come in single sentences."""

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

# Of the real rate, since planted typos are easier than real ones.
_RATE = 0.3
# Some writers make one mistake throughout.
_HABITUAL = 0.2
_TERMS_SPOILT = 0.25
_BY_SHAPE = 0.2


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
        self._appeal = np.sqrt(shares)
        self._random = random.Random(0)
        self._confusions = defaultdict[str, list[str]](list)
        self._uses = Counter(fold("".join(pair.meant for pair in real)))
        for pair in real:
            for written, meant in zip(fold(pair.written), fold(pair.meant), strict=True):
                if written != meant:
                    self._confusions[meant].append(written)

    def spoil(self, text: str) -> Pair:
        folded, probability = fold(text), self._random.random
        changes = {}
        for at, character in enumerate(folded):
            confusions = self._confusions.get(character)
            if confusions and probability() < _RATE * len(confusions) / self._uses[character]:
                changes[at] = self._random.choice(confusions)
                start = folded.find(folded[at : at + 2]) if probability() < _HABITUAL else -1
                while start >= 0:
                    changes[start] = changes[at]
                    start = folded.find(folded[at : at + 2], start + 2)
        changes |= self._in_terms(text, folded)
        scripts = self._generator.scripts
        script = scripts.traditional if scripts.lean(text) > 0 else scripts.simplified
        spelt = {at: script.spell(character, 0, "", "") for at, character in changes.items()}
        return Pair("".join(spelt.get(at, character) for at, character in enumerate(text)), text)

    def _in_terms(self, text: str, folded: str) -> dict[int, str]:
        """One mention each of some recurring unknown words."""
        mentions = defaultdict(list)
        for _, start, end, *_ in self._model.analyze(text).words:
            mentions[folded[start:end]].append(start)
        changes = {}
        for term, starts in mentions.items():
            if len(starts) > 2 and self._random.random() < _TERMS_SPOILT:
                offset = self._random.randrange(len(term))
                if other := self._like(term[offset]):
                    changes[self._random.choice(starts) + offset] = other
        return changes

    def _like(self, character: str) -> str:
        alphabet = self._generator.alphabet
        shapes, sounds = np.divmod(self._classes[alphabet.letter(character)], len(Sound))
        is_alike = shapes > 1 if self._random.random() < _BY_SHAPE else sounds > Sound.MERGED
        weights = (self._appeal[:COMMON] * is_alike).tolist()
        return (
            self._random.choices(alphabet.characters[:COMMON], weights)[0] if any(weights) else ""
        )
