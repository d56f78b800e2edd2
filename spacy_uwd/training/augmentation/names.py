"""Planting listed names in the corpus's clauses, for the models to learn their characters from.

A planted name takes the place and the tag of a word like it. It joins no lexicon, and stays in the
fold of its clause, so the held-out models meet it as a new word.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.tagsets import choose_tagset
from spacy_uwd.pipeline.scoring import is_scored
from spacy_uwd.training.augmentation.name_lists import (
    DOT,
    compose_foreign,
    foreign_parts,
    is_chinese_name,
    is_foreign_name,
    is_known,
    is_new,
    usable_names,
)
from spacy_uwd.training.data.word_lists import WordList
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.trainers.lexicons import FOLDS, Document

# For each class: the role of the words that it replaces, and its share of the planted names.
_CLASSES = {
    "japanese": (Role.PERSON, 0.3),
    "chinese": (Role.PERSON, 0.1),
    "wordlike": (Role.PERSON, 0.15),
    "transliterated": (Role.PERSON, 0.12),
    "district": (Role.PLACE, 0.15),
    "medical": (Role.NOUN, 0.18),
}
# Words kept on each side of a name.
_CONTEXT = 3
# A short list is used this many times at most.
_MAX_USES = 4
# A name takes the first of so many places where its end and what follows make a known word.
_TRIES = 6


class _NameSlot(NamedTuple):
    """A word that a name can replace."""

    words: Sentence
    at: int


def augment_with_names(
    documents: list[Document],
    lexicon: Lexicon,
    lists: list[WordList],
    names: Mapping[str, list[str]],
    settings: TrainingSettings,
) -> list[Document]:
    """New documents, made of the clauses of the corpus and of its helper."""
    corpora = ([d for d in documents if d.helper == helper] for helper in (False, True))
    least = max(settings.planting_from, 1)
    wanted = [own for own in corpora if sum(len(d.sample.tags) for d in own) >= least]
    rate = settings.planting_rate
    if not (wanted and rate > 0 and any(names.values())):
        return []
    people = [word for each in lists for word, hint in each.hints.items() if hint == "name"]
    usable, draw = usable_names(names, people, lexicon), random.Random(0)
    return [
        each for own in wanted for each in _NameAugmenter(own, lexicon).augment(usable, rate, draw)
    ]


class _NameAugmenter:
    """Where a corpus has room for names, and how its standard writes them."""

    def __init__(self, documents: list[Document], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._helper = documents[0].helper
        tags = Counter(tag for document in documents for tag in document.sample.tags)
        tagset = choose_tagset(tags) if self._helper else lexicon.tagset
        self._roles = {tag: tagset.roles[tagset.ids[tag]] for tag in tags}
        self._size = tags.total()
        nouns = (tag for tag, _ in tags.most_common() if self._is_common_noun(tag))
        self._noun_tag = next(nouns, None)
        self._places: dict[tuple[Role, int], list[_NameSlot]] = defaultdict(list)
        self._people: dict[int, set[str]] = defaultdict(set)
        # For a dot or a suffix: the names that hold it, and its tags where it follows one.
        self._joined = Counter[str]()
        self._apart: dict[str, Counter[str]] = defaultdict(Counter)
        for document in documents:
            self._read(document)

    def augment(
        self, names: Mapping[str, list[str]], rate: float, draw: random.Random
    ) -> Iterator[Document]:
        for fold in range(FOLDS):
            pools = {kind: words[fold::FOLDS] for kind, words in names.items()}
            # Another fold's people would be no strangers to the models that hold it out.
            parts = pools["transliterated"] + foreign_parts(self._people[fold], self._lexicon)
            composed = compose_foreign(parts, draw)
            pools["transliterated"] = [name for name in composed if is_new(name, self._lexicon)]
            clauses = []
            for kind, (role, share) in _CLASSES.items():
                places, own = self._places[role, fold], pools[kind] * _MAX_USES
                count = min(round(share * rate * self._size / FOLDS), len(own)) if places else 0
                clauses += [self._clause(n, role, places, draw) for n in draw.sample(own, count)]
            draw.shuffle(clauses)
            yield from (Document(sample, fold, self._helper) for sample in make_samples(clauses))

    def _read(self, document: Document) -> None:
        sample = document.sample
        words = list(zip(sample.folded_words(), sample.tags, strict=True))
        for at, (word, tag) in enumerate(words):
            if role := self._role(word, tag):
                self._places[role, document.fold].append(_NameSlot(words, at))
            if self._roles[tag] & Role.PERSON:
                self._people[document.fold].add(word)
        for (word, tag), (after, its_tag) in pairwise(words):
            if self._roles[tag] & (Role.PERSON | Role.PLACE) and len(word) > 1:
                self._joined[DOT if DOT in word else word[-1]] += len(word) > 2
                if len(after) == 1:
                    self._apart[after][its_tag] += 1

    def _role(self, word: str, tag: str) -> Role | None:
        """Some tag sets have one tag for all names, so a person's must also look like one."""
        roles, lexicon = self._roles[tag], self._lexicon
        if not (roles & (Role.PERSON | Role.PLACE) or tag == self._noun_tag) or not is_scored(word):
            return None
        if roles & Role.PERSON and (
            is_chinese_name(word, lexicon) or is_foreign_name(word, lexicon)
        ):
            return Role.PERSON
        if roles & Role.PLACE:
            return Role.PLACE if len(word) > 2 else None
        return Role.NOUN if tag == self._noun_tag else None

    def _is_common_noun(self, tag: str) -> bool:
        others = Role.NAME | Role.PLACE | Role.VERB | Role.FUNCTION
        return self._roles[tag] & (Role.NOUN | others) == Role.NOUN

    def _clause(
        self, name: str, role: Role, places: list[_NameSlot], draw: random.Random
    ) -> Sentence:
        tried = draw.choices(places, k=_TRIES if role == Role.PERSON else 1)
        words, at = next((place for place in tried if self._takes_end(name, place)), tried[0])
        before, after = words[max(at - _CONTEXT, 0) : at], words[at + 1 : at + 1 + _CONTEXT]
        return [*before, *self._as_written(name, words[at][1], role), *after]

    def _takes_end(self, name: str, place: _NameSlot) -> bool:
        after = place.words[place.at + 1 : place.at + 2]
        return any(is_known(name[-1] + word[0], self._lexicon) for word, _ in after)

    def _as_written(self, name: str, tag: str, role: Role) -> Sentence:
        """Some standards make a word of a name's dot, or of a district's suffix."""
        joint = name[-1] if role == Role.PLACE else DOT
        apart = self._apart[joint]
        if joint not in name or apart.total() <= self._joined[joint]:
            return [(name, tag)]
        first, _, last = name.rpartition(joint)
        words = [(first, tag), (joint, apart.most_common(1)[0][0]), (last, tag)]
        return words if last else words[:2]
