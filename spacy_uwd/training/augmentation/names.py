"""Data augmentation: put listed names into copies of the corpus's clauses.

A name takes the place and the tag of a similar word. It is not added to any lexicon, and it stays
in the fold of its clause. So it is an unknown word to the held-out models.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.finetuning.scoring import is_scored
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.tagsets import choose_tagset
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

# News puts a name beside a title or 说. In everyday text, a name stands where these pronouns do.
_PRONOUNS = ("他", "她")
_PRONOUN = Role.PERSON | Role.FUNCTION
# For each class: the role of the words that it replaces, and its share of the synthetic names.
_CLASSES = {
    "japanese": (Role.PERSON, 0.22),
    "chinese": (Role.PERSON, 0.05),
    "short": (_PRONOUN, 0.15),
    "long_surname": (Role.PERSON, 0.05),
    "wordlike": (Role.PERSON, 0.12),
    "transliterated": (Role.PERSON, 0.11),
    "district": (Role.PLACE, 0.14),
    "medical": (Role.NOUN, 0.16),
}
# These have a surname, so learning them does not make the model join other strings.
_PERSONAL_CLASSES = ("short", "long_surname")
# Words kept on each side of a name.
_CONTEXT_WORDS = 3
# A short list is used this many times at most.
_MAX_USES = 4
# How many slots are tried for a personal name. A slot is preferred if the name's last character and
# the next character form a known word, since that case is hard.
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
    surnames: list[str],
    settings: TrainingSettings,
) -> list[Document]:
    """Return synthetic documents, made from the clauses of the main and helper corpora."""
    wanted, rate = large_corpora(documents, settings), settings.planting_rate
    if not (wanted and any(names.values())):
        return []
    people = [w for each in lists for w, hint in each.hints.items() if hint in ("name", "person")]
    usable, rng = usable_names(names, people, surnames, lexicon), random.Random(0)
    return [
        each for own in wanted for each in _NameAugmenter(own, lexicon).augment(usable, rate, rng)
    ]


def large_corpora(documents: list[Document], settings: TrainingSettings) -> list[list[Document]]:
    """Return those of the main and helper corpora that the settings allow to be augmented."""
    if settings.planting_rate <= 0:
        return []
    corpora = ([d for d in documents if d.helper == helper] for helper in (False, True))
    min_words = max(settings.planting_from, 1)
    return [own for own in corpora if sum(len(d.sample.tags) for d in own) >= min_words]


def _is_before_single(name: str, slot: _NameSlot) -> bool:
    """Whether the next word is one character, which the model may take for the end of a name."""
    after = slot.words[slot.at + 1 : slot.at + 2]
    return any(len(word) == 1 and word.isalpha() and word != "的" for word, _ in after)


class _NameAugmenter:
    """Finds the words of a corpus that names can replace, and writes names by its standard."""

    def __init__(self, documents: list[Document], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._helper = documents[0].helper
        tags = Counter(tag for document in documents for tag in document.sample.tags)
        tagset = choose_tagset(tags) if self._helper else lexicon.tagset
        self._roles = {tag: tagset.roles[tagset.ids[tag]] for tag in tags}
        self._size = tags.total()
        nouns = (tag for tag, _ in tags.most_common() if self._is_common_noun(tag))
        self._noun_tag = next(nouns, None)
        self._person_tag = next(
            (t for t, _ in tags.most_common() if self._roles[t] & Role.PERSON), ""
        )
        self._slots: dict[tuple[Role, int], list[_NameSlot]] = defaultdict(list)
        self._people: dict[int, set[str]] = defaultdict(set)
        # For each dot or suffix: how often it is inside a name, and its tags as a separate word.
        self._joined = Counter[str]()
        self._apart: dict[str, Counter[str]] = defaultdict(Counter)
        for document in documents:
            self._read(document)

    def augment(
        self, names: Mapping[str, list[str]], rate: float, rng: random.Random
    ) -> Iterator[Document]:
        for fold in range(FOLDS):
            pools = {kind: words[fold::FOLDS] for kind, words in names.items()}
            # Use only this fold's people, because its held-out models have seen all the others.
            parts = pools["transliterated"] + foreign_parts(self._people[fold], self._lexicon)
            composed = compose_foreign(parts, rng)
            pools["transliterated"] = [name for name in composed if is_new(name, self._lexicon)]
            clauses: dict[bool, list[Sentence]] = {False: [], True: []}
            for kind, (role, share) in _CLASSES.items():
                slots, own = self._slots[role, fold], pools[kind] * _MAX_USES
                count = min(round(share * rate * self._size / FOLDS), len(own)) if slots else 0
                clauses[kind not in _PERSONAL_CLASSES] += [
                    self._clause(n, role, slots, rng) for n in rng.sample(own, count)
                ]
            for skewed, group in clauses.items():
                rng.shuffle(group)
                yield from (Document(s, fold, self._helper, skewed) for s in make_samples(group))

    def _read(self, document: Document) -> None:
        sample = document.sample
        words = list(zip(sample.folded_words(), sample.tags, strict=True))
        for at, (word, tag) in enumerate(words):
            if role := self._role(word, tag):
                self._slots[role, document.fold].append(_NameSlot(words, at))
            if self._roles[tag] & Role.PERSON:
                self._people[document.fold].add(word)
        for (word, tag), (after, its_tag) in pairwise(words):
            if self._roles[tag] & (Role.PERSON | Role.PLACE) and len(word) > 1:
                self._joined[DOT if DOT in word else word[-1]] += len(word) > 2
                if len(after) == 1:
                    self._apart[after][its_tag] += 1

    def _role(self, word: str, tag: str) -> Role | None:
        """Return the role of the names that can replace this word, or None.

        Some tag sets have one tag for all names, so a personal name must also look like one.
        """
        roles, lexicon = self._roles[tag], self._lexicon
        if word in _PRONOUNS and self._person_tag:
            return _PRONOUN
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
        self, name: str, role: Role, slots: list[_NameSlot], rng: random.Random
    ) -> Sentence:
        tried = rng.choices(slots, k=_TRIES if role & Role.PERSON else 1)
        is_hard = _is_before_single if role == _PRONOUN else self._is_ambiguous_end
        words, at = next((slot for slot in tried if is_hard(name, slot)), tried[0])
        tag = self._person_tag if role == _PRONOUN else words[at][1]
        before, after = (
            words[max(at - _CONTEXT_WORDS, 0) : at],
            words[at + 1 : at + 1 + _CONTEXT_WORDS],
        )
        return [*before, *self._as_written(name, tag, role), *after]

    def _is_ambiguous_end(self, name: str, slot: _NameSlot) -> bool:
        after = slot.words[slot.at + 1 : slot.at + 2]
        return any(is_known(name[-1] + word[0], self._lexicon) for word, _ in after)

    def _as_written(self, name: str, tag: str, role: Role) -> Sentence:
        """Return the name as tagged words. Some standards split off a dot or a district suffix."""
        separator = name[-1] if role == Role.PLACE else DOT
        apart = self._apart[separator]
        if separator not in name or apart.total() <= self._joined[separator]:
            return [(name, tag)]
        first, _, last = name.rpartition(separator)
        words = [(first, tag), (separator, apart.most_common(1)[0][0]), (last, tag)]
        return words if last else words[:2]
