"""Join the affixes and surnames that UD GSD writes as separate words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import regex

from spacy_uwd.core.errors import bad_line
from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.characters import fold
from spacy_uwd.training.data.extras import Entity

_PREFIX = "PFA"
# The tag of the word that each kind of suffix makes.
_SUFFIXES = {"SFN": "NOUN", "SFV": "VERB", "SFA": "ADJ"}
# These make a common noun of a name, as in 法国人. With any other, as in 台北市, it stays a name.
_COMMON_ENDINGS = "人语文裔式们"
# A Latin word or a number is an atom, and takes no affix.
_HAN = regex.compile(r"[\p{Han}·]+")
_NAME_PART = regex.compile(r"\p{Han}{1,2}")


def read_marked(path: Path) -> Iterator[Sentence]:
    """CoNLL-U, with Universal POS as the label of all but affixes, which keep GSD's own tag."""
    sentence: Sentence = []
    for number, line in Reader().content_lines(path):
        if line.startswith("#"):
            continue
        cells = line.split("\t")
        if len(cells) < 5 or not cells[1].strip():
            raise bad_line(path, number, "write a number, a word, a lemma and two tags, with tabs")
        if cells[0] == "1" and sentence:
            yield sentence
            sentence = []
        if cells[0].isdigit():
            is_affix = cells[4] == _PREFIX or cells[4] in _SUFFIXES
            sentence.append((cells[1].strip(), cells[4] if is_affix else cells[3]))
    if sentence:
        yield sentence


def join_affixes(sentence: Sentence) -> Sentence:
    """An affix without a Chinese stem stays a particle."""
    joined: Sentence = []
    for word, label in sentence:
        stem, tag = joined[-1] if joined else ("", "")
        if not (stem and _HAN.fullmatch(fold(stem + word))):
            joined.append((word, label))
        elif label in _SUFFIXES:
            is_name = (tag, label) == ("PROPN", "SFN") and fold(word) not in _COMMON_ENDINGS
            joined[-1] = (stem + word, tag if is_name else _SUFFIXES[label])
        elif tag == _PREFIX:
            joined[-1] = (stem + word, label)
        else:
            joined.append((word, label))
    return [(word, "PART" if tag in (_PREFIX, *_SUFFIXES) else tag) for word, tag in joined]


def join_names(sentence: Sentence, entities: Sequence[Entity]) -> Sentence:
    """GSD cuts a surname from its given name. They are one unknown word, as in other pipelines."""
    joined = list(sentence)
    for first, stop, label in reversed(entities):
        words = [word for word, _ in sentence[first:stop]]
        is_pair = len(words) == 2 and all(_NAME_PART.fullmatch(word) for word in words)
        if label == "PER" and is_pair and sentence[first + 1][1] == "PROPN":
            joined[first:stop] = [("".join(words), "PROPN")]
    return joined
