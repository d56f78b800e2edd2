"""Data augmentation for the rerankers: make news look like text from another domain.

A domain has its own terms, often made of common characters. So some frequent words are replaced by
invented terms, which keep their contexts. A domain also has fixed phrases, which recur as terms do.
So other words are replaced by pairs of words. Some clauses are repeated as boilerplate.
Some people are also called by their given names alone, as in a novel.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.finetuning.scoring import is_scored
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.training.augmentation.name_lists import is_chinese_name, usual_roles

_MIN_COUNT = 2
_ATTEMPTS = 5
_MAX_PHRASE_LENGTH = 4
# The share of each role's words that become invented terms, and the share that become phrases. Both
# are multiples of the `share` given to `augment`.
_TERM_SHARES = {Role.NOUN: 1.0, Role.NAME: 1.0, Role.VERB: 0.25}
_PHRASE_SHARE = 1.0
# The shares of a person's mentions that lose the surname. One is drawn for each person.
_GIVEN_NAME_SHARES = (0.0, 0.0, 0.1, 0.3, 0.6)
_SAMPLES_PER_BOILERPLATE = 6
_BOILERPLATE_COUNTS = (3, 4, 6, 10, 20, 50)


class TermAugmenter:
    """Invents terms from the morphemes of some samples. Frequent morphemes are drawn more often."""

    def __init__(self, samples: list[Sample], lexicon: Lexicon, seed: int) -> None:
        self._lexicon = lexicon
        self._random = random.Random(seed)
        self._roles: dict[str, Role] = {}
        self._counts = Counter[str]()
        self._pools: dict[tuple[Role, int], list[str]] = defaultdict(list)
        words = [word for sample in samples for word in sample.folded_words()]
        for word in words:
            role = self._role(word)
            if role:
                self._counts[word] += 1
                # Limit each word's mentions, or a few frequent words would be in every term.
                if self._counts[word] <= 3:
                    self._pools[role, min(len(word), 3)].append(word)
        self._phrases: dict[Role, list[tuple[str, ...]]] = defaultdict(list)
        for pair in dict.fromkeys(pairwise(words)):
            if len("".join(pair)) <= _MAX_PHRASE_LENGTH and self._is_new("".join(pair)):
                self._phrases[self._role(pair[1])].append(pair)

    def augment(self, samples: list[Sample], share: float) -> list[Sample]:
        """Replace about this share of the distinct nouns and names that recur."""
        counts = Counter(word for sample in samples for word in sample.folded_words())
        replacements: dict[str, tuple[str, ...]] = {}
        for word, count in counts.items():
            role = self._role(word)
            if count < _MIN_COUNT or role not in _TERM_SHARES or not is_scored(word):
                continue
            draw = self._random.random() / share
            if draw < _TERM_SHARES[role]:
                fresh = (new for new in self._attempts(role) if self._is_new(new))
                replacements[word] = (next(fresh, word),)
            elif draw < _TERM_SHARES[role] + _PHRASE_SHARE and self._phrases[role]:
                replacements[word] = self._random.choice(self._phrases[role])
        augmented = self._with_given_names([_replaced(sample, replacements) for sample in samples])
        return augmented + [
            self._boilerplate(each) for each in augmented[::_SAMPLES_PER_BOILERPLATE]
        ]

    def _with_given_names(self, samples: list[Sample]) -> list[Sample]:
        shares: dict[str, float] = {}
        shortened = []
        for sample in samples:
            shortened.append(Sample())
            for word, tag in zip(sample.folded_words(), sample.tags, strict=True):
                if word not in shares and self._is_full_name(word, tag):
                    shares[word] = self._random.choice(_GIVEN_NAME_SHARES)
                is_short = word in shares and self._random.random() < shares[word]
                shortened[-1].append(word[is_short:], tag)
        return shortened

    def _is_full_name(self, word: str, tag: str) -> bool:
        if len(word) != 3 or not is_chinese_name(word, self._lexicon):
            return False
        # A helper corpus has other tags.
        number = self._lexicon.tagset.ids.get(tag)
        roles = self._lexicon.roles[number] if number else usual_roles(word, self._lexicon)
        return bool(roles & Role.PERSON) and self._is_new(word[1:])

    def _boilerplate(self, sample: Sample) -> Sample:
        """Return a sample that repeats a few of this sample's words on many lines."""
        words = list(zip(sample.folded_words(), sample.tags, strict=True))
        first, lines = self._random.randrange(len(words)), Sample()
        clause = [*words[first : first + self._random.randint(4, 12)], ("\n", "_SP")]
        for word, tag in clause * self._random.choice(_BOILERPLATE_COUNTS):
            lines.append(word, tag)
        return lines

    def _role(self, word: str) -> Role:
        """Return the role of the word's most frequent tag."""
        if word not in self._roles:
            roles = usual_roles(word, self._lexicon)
            ranked = (Role.FUNCTION, Role.NAME, Role.ADJECTIVE, Role.NOUN, Role.VERB)
            role = next((role for role in ranked if roles & role), Role(0))
            self._roles[word] = Role(0) if role == Role.FUNCTION else role
        return self._roles[word]

    def _is_new(self, word: str) -> bool:
        return is_scored(word) and not self._lexicon.list_entries[self._lexicon.entry(word)]

    def _attempts(self, role: Role) -> Iterator[str]:
        for _ in range(_ATTEMPTS):
            content = self._random.choice([Role.NOUN, Role.NOUN, Role.VERB, Role.ADJECTIVE])
            first, last = self._morpheme(content, 0), self._morpheme(Role.NOUN, -1)
            if role == Role.VERB:
                yield self._morpheme(Role.VERB, 0) + self._morpheme(Role.VERB, -1)
            elif role == Role.NAME:
                surname, suffix = self._draw(Role.NAME, 3)[:1], self._draw(Role.NAME, 3)[-1:]
                stem = self._random.choice([first + last, self._draw(content, 2)])
                yield self._random.choice([first + last, surname + stem, stem + suffix])
            else:
                stem = self._random.choice([first + last, *[self._draw(content, 2)] * 2])
                yield self._random.choice([first + last, stem + self._draw(Role.NOUN, 3)[-1:]])

    def _morpheme(self, role: Role, place: int) -> str:
        word = self._draw(role, self._random.choice([1, 2]))
        return word and word[place]

    def _draw(self, role: Role, length: int) -> str:
        return self._random.choice(self._pools[role, length] or [""])


def _replaced(sample: Sample, replacements: dict[str, tuple[str, ...]]) -> Sample:
    replaced = Sample()
    for word, tag in zip(sample.folded_words(), sample.tags, strict=True):
        for new in replacements.get(word, (word,)):
            replaced.append(new, tag)
    return replaced
