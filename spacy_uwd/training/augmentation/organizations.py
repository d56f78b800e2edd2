"""Data augmentation: put the organizations of a word list into copies of labelled sentences.

The labelled text names few well-known companies, so the entity model would not learn to trust the
list's hint.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from spacy_uwd.training.data.extras import Labelled
from spacy_uwd.training.data.word_lists import WordList

_COPIES = 3
_MAX_WORDS = 20


def augment_with_organizations(
    sentences: Sequence[Labelled], lists: Sequence[WordList]
) -> Iterator[Labelled]:
    names = [w for each in lists for w in sorted(each.household) if each.hints[w] == "organization"]
    slots = [
        (sentence, entity.first)
        for sentence in sentences
        for entity in sentence.entities
        if entity.label == "ORG" and entity.stop - entity.first == 1
        if len(sentence.words) <= _MAX_WORDS
    ]
    rng = random.Random(0)
    # A shorter name may be an everyday word too, as 大众 is.
    for name in [name for name in names if len(name) > 2] * _COPIES if slots else ():
        sentence, at = rng.choice(slots)
        yield sentence._replace(words=[*sentence.words[:at], name, *sentence.words[at + 1 :]])
