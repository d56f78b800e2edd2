"""Clean raw lists of names and terms into single words for data augmentation.

The raw lists hold phrases, monks' titles and Japanese character forms. No list has the names of
China's minorities, so those are composed from transliterated names.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from spacy_uwd.finetuning.scoring import is_scored
from spacy_uwd.lexicon.constants import CORPUS_LIST, MAX_WORD_LENGTH, Mark
from spacy_uwd.lexicon.store import Lexicon, band_of
from spacy_uwd.text.numbers import is_number

DOT = "·"
# A character counts as a district suffix if at least this share of district names end with it.
_SUFFIX_SHARE = 0.005
# The limit for each suffix. Without it, the many towns would crowd out the counties.
_MAX_BY_SUFFIX = 1500
_MAX_TERM_LENGTH = 7
# An ending is a dosage form, such as 片, if this many entries are listed both with and without it.
_MIN_STEMS = 8
_MAX_FOREIGN_PART_LENGTH = 5
# How many names are composed for each transliterated name or long term.
_COMPOSED_PER_NAME = 4


def usable_names(
    names: Mapping[str, list[str]], people: Iterable[str], surnames: list[str], lexicon: Lexicon
) -> dict[str, list[str]]:
    """Return the names that the lexicon lacks, by class.

    `people` holds possible personal names. Only the transliterated ones are used.
    """
    chinese = [name for name in names.get("chinese", ()) if is_chinese_name(name, lexicon)]
    terms = _terms(names.get("medical", []), lexicon)
    classes = {
        "japanese": [name for name in names.get("japanese", ()) if 3 <= len(name) <= 6],
        "chinese": chinese,
        "short": _short_names(chinese),
        "long_surname": _with_long_surnames(chinese, surnames),
        "wordlike": [n for n in chinese if is_known(n[1:], lexicon) or is_known(n[:2], lexicon)],
        "transliterated": foreign_parts(people, lexicon),
        "district": _districts(names.get("district", []), lexicon),
        "medical": terms + _blended(terms),
    }
    return {kind: [w for w in words if is_new(w, lexicon)] for kind, words in classes.items()}


def foreign_parts(people: Iterable[str], lexicon: Lexicon) -> list[str]:
    """Return the transliterated names. A name with a dot is split into its parts."""
    parts = {
        part
        for name in people
        for part in name.split(DOT)
        if (DOT in name and is_scored(part)) or is_foreign_name(part, lexicon)
    }
    return sorted(parts)


def compose_foreign(parts: list[str], rng: random.Random) -> list[str]:
    """Make new foreign names from the start of one name and the end of another.

    Half of the results are two names joined by a dot.
    """
    composed = []
    for first in parts * _COMPOSED_PER_NAME:
        second, third = rng.choices(parts, k=2)
        blend = first[: rng.randint(2, 3)] + second[-rng.randint(1, 2) :]
        composed.append(rng.choice([blend, blend, blend + DOT + third, third + DOT + first]))
    return composed


def is_known(word: str, lexicon: Lexicon) -> bool:
    """Return whether the word has several characters and is in the lexicon."""
    return len(word) > 1 and lexicon.costs[lexicon.entry(word)] > 0


def is_in_corpus(word: str, lexicon: Lexicon) -> bool:
    return band_of(lexicon.list_entries[lexicon.entry(word)], CORPUS_LIST) > 0


def usual_roles(word: str, lexicon: Lexicon) -> int:
    """Return the roles of the word's most frequent tag, or 0 if the corpus lacks the word."""
    entry = lexicon.entry(word)
    first, stop = lexicon.tag_offsets[entry], lexicon.tag_offsets[entry + 1]
    return lexicon.roles[lexicon.tag_ids[first]] if first < stop else 0


def is_chinese_name(word: str, lexicon: Lexicon) -> bool:
    return 2 <= len(word) <= 3 and bool(lexicon.marks_of(ord(word[0])) & Mark.SURNAME)


def is_foreign_name(word: str, lexicon: Lexicon) -> bool:
    """Return whether the word looks transliterated. A long one may have one atypical character."""
    others = sum(not lexicon.marks_of(ord(each)) & Mark.TRANSLITERATING for each in word)
    return (
        2 <= len(word) <= _MAX_FOREIGN_PART_LENGTH and others <= (len(word) > 3) and DOT not in word
    )


def is_new(word: str, lexicon: Lexicon) -> bool:
    """Return whether the lexicon lacks the word but has all of its characters."""
    has_known_characters = all(each == DOT or lexicon.entry(each) for each in word)
    is_word = len(word) <= MAX_WORD_LENGTH and not is_number(word)
    return has_known_characters and is_word and not is_known(word, lexicon)


def _short_names(names: list[str]) -> list[str]:
    """Return the names of two characters, and more that are cut from longer ones."""
    return list(dict.fromkeys(name[0] + name[-1] for name in names))


def _with_long_surnames(names: list[str], surnames: list[str]) -> list[str]:
    """Put the listed given names after two-character surnames, which the lists rarely have."""
    long, rng = [surname for surname in surnames if len(surname) == 2], random.Random(0)
    return [rng.choice(long) + name[1:] for name in names] if long else []


def _districts(names: list[str], lexicon: Lexicon) -> list[str]:
    """Return the district names that have a one-character suffix.

    Word standards make a separate word of a longer suffix, such as 街道.
    """
    by_suffix = defaultdict(list)
    for name in names:
        if 3 <= len(name) <= 4 and not is_in_corpus(name[-2:], lexicon):
            by_suffix[name[-1]].append(name)
    rng = random.Random(0)
    return [
        name
        for group in by_suffix.values()
        if len(group) >= _SUFFIX_SHARE * len(names)
        for name in rng.sample(group, min(len(group), _MAX_BY_SUFFIX))
    ]


def _terms(entries: list[str], lexicon: Lexicon) -> list[str]:
    """Return the entries that are single words, and the stems that several phrases share."""
    listed = set(entries)
    added = Counter(e[at:] for e in entries for at in range(3, len(e)) if e[:at] in listed)
    forms = {ending for ending, count in added.items() if count >= _MIN_STEMS}
    stems = Counter(_stem(entry, forms, lexicon) for entry in entries)
    terms = {stem for stem, count in stems.items() if count > 1 or stem in listed}
    terms = {term for term in terms if 3 <= len(term) <= _MAX_TERM_LENGTH}
    return sorted(term for term in terms if not _is_phrase(term, terms, lexicon))


def _stem(entry: str, forms: set[str], lexicon: Lexicon) -> str:
    """Strip known words and dosage forms from the ends: 盐酸利多卡因注射液 gives 利多卡因."""
    for size in range(len(entry) - 2, 0, -1):
        if _is_everyday(entry[:size], lexicon):
            return _stem(entry[size:], forms, lexicon)
        if entry[-size:] in forms or _is_everyday(entry[-size:], lexicon):
            return _stem(entry[:-size], forms, lexicon)
    return entry


def _blended(terms: list[str]) -> list[str]:
    """Make new drug names from the beginnings and endings of listed ones."""
    endings = Counter(term[-2:] for term in terms)
    rng, long = random.Random(0), [t for t in terms if len(t) > 3 and endings[t[-2:]] > 1]
    return [term[: rng.randint(2, 3)] + rng.choice(long)[-2:] for term in long * _COMPOSED_PER_NAME]


def _is_phrase(term: str, terms: set[str], lexicon: Lexicon) -> bool:
    size = len(term)
    parts = {term[start:end] for start in range(size) for end in range(start + 2, size + 1)}
    return any(part in terms or _is_everyday(part, lexicon) for part in parts - {term})


def _is_everyday(word: str, lexicon: Lexicon) -> bool:
    """Return whether the word is known and is not a foreign name.

    Foreign names are left out because they occur by chance inside other transliterations.
    """
    return is_known(word, lexicon) and not is_foreign_name(word, lexicon)
