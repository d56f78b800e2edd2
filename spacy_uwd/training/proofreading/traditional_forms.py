"""Derive how Traditional text spells the words whose Simplified characters are ambiguous."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import product

from spacy_uwd.core.storage import State
from spacy_uwd.text.characters import HAN_RANGES, fold
from spacy_uwd.training.proofreading.characters import read_headwords

_HAN = re.compile(f"[{HAN_RANGES}，]+")
_CHARACTER_ENTRY = re.compile(r"(?m)^(\S) \S \[.*")
_VARIANT_OF = re.compile(r"variant of (\w)[|\[/]")
# Taiwan's word list holds slips too, so a spelling needs this count, and this share of its word's.
_MIN_COUNT, _MIN_SHARE = 5, 0.05
# A form is accepted for another everywhere if it is so in this many, and this share, of its words.
_MIN_DOUBLETS, _MIN_DOUBLET_SHARE = 3, 0.2
# A character is wrong as a word by itself if another form is this many times as frequent, and has
# this share of all words.
_LONE_RATIO, _LONE_SHARE = 50, 1e-4
# Two characters may be a phrase if chance joins them once for so many mentions of the word.
_PHRASE_RATIO = 10

_Spellings = dict[str, set[str]]


def forms_state(dictionary: str, counts: Mapping[str, int]) -> State:
    """Build the table from the text of CC-CEDICT, and from the counts of words in Taiwan."""
    headwords = [h for h in read_headwords(dictionary) if _HAN.fullmatch(h.traditional)]
    standard = {h.traditional for h in headwords if not h.is_variant}
    groups = _ambiguous_characters(standard, {h.traditional for h in headwords})
    words = _by_folded(h.traditional for h in headwords if len(h.traditional) > 1)
    words = {folded: each for folded, each in words.items() if not groups.keys().isdisjoint(folded)}
    used, size, counts = _by_folded(counts), sum(counts.values()), Counter(counts)
    variants = _variants(dictionary, _doublets(words, used))
    rare = []
    for folded, spellings in words.items():
        spellings -= _leftovers(spellings - standard, spellings & standard)
        total = sum(counts[spelling] for spelling in used.get(folded, ()))
        least = max(_MIN_COUNT, _MIN_SHARE * total)
        spellings |= {spelling for spelling in used.get(folded, ()) if counts[spelling] >= least}
        if len(folded) == 2 and not total:
            rare.append(folded)
        elif len(folded) == 2:
            # 天後 is no misspelling of 天后.
            pairs = product(*(groups.get(fold(c), {c}) for c in min(spellings)))
            spellings |= {
                a + b for a, b in pairs if _PHRASE_RATIO * counts[a] * counts[b] >= total * size
            }
    for folded, forms in groups.items():
        # A conversion leaves the Simplified form; it does not choose a rare one.
        least = max(_LONE_RATIO * counts[folded], _LONE_SHARE * size)
        if folded in forms and any(counts[form] >= least for form in forms):
            words[folded] = forms - {folded}

    def best_first(spellings: set[str]) -> list[str]:
        return sorted(spellings, key=lambda s: (-counts[s], s not in standard, s))

    every_form = {form for forms in groups.values() for form in forms}
    return {
        "forms": sorted(every_form),
        "variants": sorted(pair for pair in variants if every_form.issuperset(pair)),
        "spellings": [spelling for key in sorted(words) for spelling in best_first(words[key])],
        "rare": sorted(rare),
    }


def _ambiguous_characters(standard: set[str], headwords: set[str]) -> _Spellings:
    """Return the forms of each folded character that has several."""
    characters = _by_folded(c for word in standard if len(word) > 1 for c in word)
    for folded in characters.keys() & headwords:
        # It is a Traditional character too, if only a rare one, as 么 is.
        characters[folded].add(folded)
    return {folded: forms for folded, forms in characters.items() if len(forms) > 1}


def _by_folded(strings: Iterable[str]) -> _Spellings:
    found = defaultdict[str, set[str]](set)
    for string in strings:
        found[fold(string)].add(string)
    return dict(found)


def _leftovers(variants: set[str], standard: set[str]) -> set[str]:
    """Return the variant headwords that only keep a Simplified form, as 關系 does of 關係."""
    return {
        variant
        for variant, word in product(variants, standard)
        if all(new in (old, fold(old)) for old, new in zip(word, variant, strict=True))
    }


def _variants(dictionary: str, doublets: set[str]) -> set[str]:
    """Return pairs of a character and one that is accepted for it, such as 裡裏.

    The dictionary calls many Simplified forms variants. Those count only if they are doublets too,
    so 台 passes for 臺, but 于 does not for 於.
    """
    pairs = set(doublets)
    entries = list(_CHARACTER_ENTRY.finditer(dictionary))
    with_own_sense = {entry[1] for entry in entries if not _VARIANT_OF.search(entry[0])}
    for entry in entries:
        variant = entry[1]
        for usual in _VARIANT_OF.findall(entry[0]):
            is_simplified = variant == fold(variant)
            if usual == variant or fold(usual) != fold(variant):
                continue
            if not is_simplified or usual + variant in doublets:
                pairs.add(usual + variant)
                if usual != fold(usual) or variant not in with_own_sense:
                    pairs.add(variant + usual)
    return pairs


def _doublets(words: _Spellings, used: _Spellings) -> set[str]:
    """Return pairs of a character and one that many of its words also take, such as 臺台."""
    totals, pairs = Counter[str](), Counter[str]()
    for folded, spellings in words.items():
        for at in range(len(folded)):
            listed = {spelling[at] for spelling in spellings}
            seen = listed | {spelling[at] for spelling in used.get(folded, ())}
            totals.update(listed)
            pairs.update(usual + other for usual in listed for other in seen - {usual})
    return {
        pair
        for pair, count in pairs.items()
        if count >= max(_MIN_DOUBLETS, _MIN_DOUBLET_SHARE * totals[pair[0]])
    }
