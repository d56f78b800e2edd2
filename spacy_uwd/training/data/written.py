"""Make sentences from the model-written patterns of labels/written.txt, and from listed names."""

from __future__ import annotations

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from math import isqrt
from pathlib import Path

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.characters import fold
from spacy_uwd.text.tables import bundled_table
from spacy_uwd.training.data.annotated import Annotated, NamedSpan
from spacy_uwd.training.data.standard import LABELS_FOLDER
from spacy_uwd.training.data.word_lists import NAME_HINTS, WordList

WRITTEN_FILE = LABELS_FOLDER / "written.txt"
WRITTEN_NAME_CLASSES = ("chinese", "japanese", "district")
_LISTS = {"cedict", "jieba"}
_SLOT = re.compile(r"\{(\w+)\}")
_ENTITIES = {
    **dict.fromkeys(["person", "titled", "nickname"], "PER"),
    **dict.fromkeys(["place", "city", "country"], "LOC"),
    **dict.fromkeys(["organization", "brand", "team"], "ORG"),
}
_ONE_WORD_NAMES = ("person", "family", "nickname", "city", "country", "district", "brand", "team")
# A name inside a title of a work, or inside another name, is not marked.
_HIDES_ENTITIES = (*_ENTITIES, "work")
# How a personal name is made, and how often.
_PEOPLE = {
    "{family}+{any_given}+{any_given}": 20,
    "{family}+{any_given}": 30,
    "{family}+{old_given}": 8,
    "{family}+{wordlike_given}": 5,
    "{family}+{listed_given}": 18,
    "{famous}": 6,
    "{japanese}": 3,
    "{foreign}": 7,
    "{foreign_start}+{foreign_end}": 8,
    "{foreign}+·+{foreign}": 2,
}
# Surnames are listed by frequency, and a surname's weight is 1 / (its rank + this).
_SURNAME_RANK_OFFSET = 25
_WORD_CLASSES = {"noun": "n", "verb": "v", "adjective": "a", "idiom": "i"}
_MIN_WORD_COUNT = 20
_CHARACTER_COUNT_UNIT = 200
# After a surname these begin a village or a form of address: 王家庄, 王老三.
_NOT_GIVEN = "家大老二三师"
# A pattern with listed words gives far more different lines, so it is used more often.
_VARIED, _VARIED_WEIGHT = re.compile(r"\{(?:word|noun|team|item)\}"), 3
_FOREIGN = re.compile(r"[\u4e00-\u9fff]{2,6}")


class Writer:
    def __init__(
        self, names: Mapping[str, list[str]], lists: Sequence[WordList], path: Path = WRITTEN_FILE
    ) -> None:
        if not (set(WRITTEN_NAME_CLASSES) <= set(names) and {x.name for x in lists} >= _LISTS):
            raise InputError(
                f"{path} needs the names {', '.join(WRITTEN_NAME_CLASSES)}, and the word lists "
                "cedict and jieba; fetch them, or train without these patterns"
            )
        self._random = random.Random(0)
        self._slots = defaultdict(list, _listed_slots(names, lists))
        self.patterns: list[str] = []
        lines = [(n, line) for n, line in Reader().content_lines(path) if not line.startswith("#")]
        for _, line in lines:
            name, is_definition, choices = line.partition(" = ")
            if is_definition:
                self._slots[name.strip("{}")] += choices.split("|")
            else:
                self.patterns.append(line)
        self._slots.update(_listed_articles(self._slots["suffix"], lists))
        for number, line in lines:
            for name in _SLOT.findall(line):
                if not self._slots[name]:
                    raise bad_line(path, number, f"define {{{name}}}, or fetch its list of names")

    def sentences(self, characters: int) -> Iterator[Annotated]:
        weights = [_VARIED_WEIGHT if _VARIED.search(pattern) else 1 for pattern in self.patterns]
        totals = list(accumulate(weights))
        while characters > 0:
            sentence = self.sentence(*self._random.choices(self.patterns, cum_weights=totals))
            characters -= len(sentence.text)
            yield sentence

    def sentence(self, pattern: str) -> Annotated:
        """Only names get a tag. The other words have an empty one."""
        words: Sentence = []
        entities: list[NamedSpan] = []
        for item in pattern.split():
            if not item.endswith("?") or self._random.random() < 0.5:
                self._write(self._random.choice(item.removesuffix("?").split("|")), words, entities)
        return Annotated(words, entities)

    def person(self) -> str:
        return self._spell("{person}")

    def with_other_people(self, sentence: Annotated) -> Annotated:
        """Replace each personal name that is one word."""
        people = {(start, end) for start, end, label in sentence.entities or () if label == "PER"}
        old = sentence.offsets()
        words = [
            (self.person() if (start, end) in people and word[1:] else word, tag)
            for (word, tag), start, end in zip(sentence.words, old, old[1:], strict=False)
        ]
        new = dict(zip(old, accumulate((len(word) for word, _ in words), initial=0), strict=True))
        spans = sentence.entities or ()
        if not people or any(start not in new or end not in new for start, end, _ in spans):
            return sentence
        moved = [NamedSpan(new[start], new[end], label) for start, end, label in spans]
        return sentence._replace(words=words, entities=moved)

    def _write(self, choice: str, words: Sentence, entities: list[NamedSpan]) -> None:
        for part in choice.split("/"):
            slot, start = _SLOT.fullmatch(part), sum(len(word) for word, _ in words)
            name = slot[1] if slot else ""
            if name and name not in _ONE_WORD_NAMES:
                inner = [] if name in _HIDES_ENTITIES else entities
                self._write(self._random.choice(self._slots[name]), words, inner)
            else:
                words.append((self._spell(part), "PROPN" if name else ""))
            if name in _ENTITIES:
                entities.append(NamedSpan(start, sum(len(w) for w, _ in words), _ENTITIES[name]))

    def _spell(self, word: str) -> str:
        spelt = _SLOT.sub(lambda slot: self._spell(self._random.choice(self._slots[slot[1]])), word)
        return spelt.replace("+", "").replace("_", " ")


def _listed_articles(suffixes: Sequence[str], lists: Sequence[WordList]) -> dict[str, list[str]]:
    """Return the listed nouns that end like the name of a product."""
    ends = set(suffixes)
    nouns = [w for each in lists for w, hint in each.hints.items() if hint == "n" and w[-1] in ends]
    return {
        "listed_short_article": [noun for noun in nouns if len(noun) == 2],
        "listed_article": [noun for noun in nouns if len(noun) == 3],
    }


def _listed_slots(
    names: Mapping[str, list[str]], lists: Sequence[WordList]
) -> dict[str, list[str]]:
    surnames = [fold(name) for name in bundled_table("surnames")]
    last = len(surnames) + _SURNAME_RANK_OFFSET
    family = [
        s for at, s in enumerate(surnames) for _ in range(last // (at + _SURNAME_RANK_OFFSET))
    ]
    common = set(surnames)
    cedict, jieba = ({each.name: each for each in lists}[name] for name in ("cedict", "jieba"))
    famous = [word for word, hint in cedict.hints.items() if hint == "person"]
    dotted = [word for word in cedict.counts if "·" in word]
    given = [name[1:] for name in names["chinese"] if len(name) == 3 and name[0] in common]

    # jieba also calls other strings names, such as 刘厅长. A real given name has several surnames.
    shared = Counter(
        word[1:]
        for word, hint in jieba.hints.items()
        if hint.startswith("nr") and len(word) == 3 and word[0] in common
        if word[1:] not in cedict.counts and word[1] not in _NOT_GIVEN
    )
    listed = [name for name, count in shared.items() if count > 1 for _ in range(min(count, 6))]
    endings = [name[-1] for name in listed + given[:: len(given) // max(len(listed), 1) + 1]]

    foreign = [part for name in dotted for part in name.split("·") if _FOREIGN.fullmatch(part)]
    spelling = set(map(fold, bundled_table("transliteration")))
    long_foreign = [
        word
        for word, hint in jieba.hints.items()
        if hint.startswith("nr") and 4 <= len(word) <= 6 and spelling.issuperset(word)
    ]

    def characters(tags: str) -> list[str]:
        """Return words of one character, each as often as the root of its count suggests."""
        return [
            word
            for word, hint in jieba.hints.items()
            if len(word) == 1 and hint in set(tags)
            for _ in range(isqrt(jieba.counts[word] // _CHARACTER_COUNT_UNIT))
        ]

    def words(tag: str) -> list[str]:
        return [
            word
            for word, hint in jieba.hints.items()
            if hint == tag and len(word) > 1 and jieba.counts[word] >= _MIN_WORD_COUNT
            if word in cedict.counts and cedict.hints.get(word) not in NAME_HINTS
        ]

    return {
        # Without these, the only unfamiliar strings of a pattern would be names.
        **{slot: words(tag) for slot, tag in _WORD_CLASSES.items()},
        "short_noun": [word for word in words("n") if len(word) == 2],
        "person": [form for form, share in _PEOPLE.items() for _ in range(share)],
        "family": family,
        "old_given": given,
        "wordlike_given": [name for name in given if name in cedict.counts],
        "listed_given": listed,
        "any_given": ["{given}"] * 3 * len(endings) + endings,
        "surname_word": [word for word in words("n") if word[0] in common],
        "character": characters("vdpan"),
        "verbal": characters("v"),
        "short_verb": [word for word in words("v") if len(word) == 2],
        "famous": [name for name in famous if 2 <= len(name) <= 3 and name[0] in common],
        "japanese": [name for name in names["japanese"] if 3 <= len(name) <= 5],
        "foreign": foreign,
        # The halves of two names make one that no list has.
        "foreign_start": [name[:2] for name in foreign + long_foreign],
        "foreign_end": [name[2:] for name in foreign + long_foreign if len(name) > 2],
        "district": [name for name in names["district"] if len(name) == 3],
    }
