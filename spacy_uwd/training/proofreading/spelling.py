"""Learn how each script spells a folded character, alone and next to another character."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise

from spacy_uwd.core.storage import State
from spacy_uwd.proofreading.alphabet import code_points, is_han
from spacy_uwd.text.characters import fold, fold_all

# A character belongs to one script if it is this many times more frequent there than in the other.
_MIN_EXCLUSIVE_RATIO = 30


def scripts_state(traditional: Mapping[str, int], simplified: Mapping[str, int]) -> State:
    """Build the spelling tables from the counts of strings in each script."""
    old, new = _characters(traditional), _characters(simplified)
    scale = old.total() / new.total()
    states = {"traditional": _script(traditional, old), "simplified": _script(simplified, new)}
    changed = {fold(character) for character in states["traditional"]["usual"]}
    only_old = (c for c in old if fold(c) != c and old[c] > _MIN_EXCLUSIVE_RATIO * scale * new[c])
    only_new = (c for c in changed if scale * new[c] > _MIN_EXCLUSIVE_RATIO * old[c])
    only = {"traditional_only": only_old, "simplified_only": only_new}
    return states | {name: "".join(sorted(characters)) for name, characters in only.items()}


def _characters(strings: Mapping[str, int]) -> Counter[str]:
    counts = Counter[str]()
    for string, count in strings.items():
        for character in string:
            counts[character] += count
    flags = is_han(code_points("".join(counts)))
    return Counter({c: n for (c, n), flag in zip(counts.items(), flags, strict=True) if flag})


def _script(strings: Mapping[str, int], characters: Counter[str]) -> State:
    usual = _commonest(characters)
    pairs = Counter[str]()
    for string, count in strings.items():
        for first, second in pairwise(string):
            if first in characters and second in characters:
                pairs[first + second] += count
    beside = [
        pair
        for folded, pair in _commonest(pairs).items()
        if pair != usual[folded[0]] + usual[folded[1]]
    ]
    return {"usual": _changed(usual.items()), "beside": sorted(beside)}


def _commonest(counts: Counter[str]) -> dict[str, str]:
    """The commonest spelling of each folded string."""
    rising = sorted(counts, key=lambda string: (counts[string], string))
    return dict(zip(fold_all(rising), rising, strict=True))


def _changed(spellings: Iterable[tuple[str, str]]) -> list[str]:
    return sorted(spelling for folded, spelling in spellings if spelling != folded)
