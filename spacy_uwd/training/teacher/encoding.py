"""Convert between sentences and the teacher's arrays, which have one row for each character."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.stages.segmentation.constants import LABELS, Label
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.constants import Cut
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.data.annotated import ENTITY_KINDS, Annotated, NamedSpan
from spacy_uwd.training.data.word_lists import WordList

TAGS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)
# Outside, and then the first and the later characters of each kind of entity.
ENTITY_STATES = 1 + 2 * len(ENTITY_KINDS)
# The target of a character that has no label. PyTorch's losses ignore it.
NO_LABEL = -100
_MATCH_LENGTHS = (2, 3, 4, 5, 6)
# Matches of this length or more share their features.
_LONG_MATCH = 4
_POSITIONS = (Label.BEGIN, Label.MIDDLE, Label.END)
FEATURES_PER_LIST = (_LONG_MATCH - 1) * len(_POSITIONS)
_NEVER = -1e9


def list_features(folded: str, lists: Sequence[WordList]) -> Array:
    """For each character, tell how common the listed words are that start, go on and end there."""
    table = np.zeros((len(folded), len(lists), _LONG_MATCH - 1, len(_POSITIONS)), np.float32)
    for size in _MATCH_LENGTHS:
        for at in range(len(folded) - size + 1):
            for number, each in enumerate(lists):
                if count := each.counts.get(folded[at : at + size]):
                    cells = table[:, number, min(size, _LONG_MATCH) - 2]
                    strength = 0.5 + count.bit_length() / 10
                    cells[at, 0] = cells[at + size - 1, 2] = strength
                    cells[at + 1 : at + size - 1, 1] = strength
    return table.reshape(len(folded), -1)


def targets(sentence: Annotated) -> Array:
    """Return each character's position in its word, its tag and its entity state."""
    table = np.full((len(sentence.text), 3), NO_LABEL)
    positions, tags, entities = table.T
    for (start, end), (_, tag) in zip(pairwise(sentence.offsets()), sentence.words, strict=True):
        positions[start:end] = Label.MIDDLE
        positions[[start, end - 1]] = (Label.BEGIN, Label.END) if end - start > 1 else Label.ALONE
        tags[start:end] = TAGS.index(tag)
    if sentence.entities is not None:
        entities[:] = 0
        for start, end, label in sentence.entities:
            entities[start:end] = 2 + 2 * ENTITY_KINDS.index(label)
            entities[start] -= 1
    return table


def decode(line: str, positions: Array, tags: Array, entities: Array) -> Annotated:
    """Return the best labels, given log-probabilities for the characters that are not spaces."""
    text = "".join(line.split())
    spans = list(pairwise(_best_cuts(positions, _allowed_cuts(line))))
    words = [(text[start:end], TAGS[tags[start:end].sum(axis=0).argmax()]) for start, end in spans]
    return Annotated(words, _best_entities(spans, entities))


def _allowed_cuts(line: str) -> Array:
    """Return the cuts that atoms and spaces demand or forbid, by offsets without the spaces."""
    parts = [array(find_cuts(Text(part)))[:-1] for part in line.split()]
    return np.append(np.concatenate(parts), Cut.MUST)


def _best_cuts(scores: Array, cuts: Array) -> list[int]:
    opens, closes = [Label.BEGIN, Label.ALONE], [Label.END, Label.ALONE]
    is_opening = np.isin(np.arange(LABELS), opens)
    is_closing = np.isin(np.arange(LABELS), closes)
    for side, allowed in ((cuts[:-1], is_opening), (cuts[1:], is_closing)):
        scores = scores + _NEVER * np.outer(side == Cut.MUST, ~allowed)
        scores = scores + _NEVER * np.outer(side == Cut.NEVER, allowed)
    path = _viterbi(scores, is_closing[:, None] == is_opening)
    return [*np.flatnonzero(is_opening[path]).tolist(), len(path)]


def _best_entities(words: list[tuple[int, int]], scores: Array) -> list[NamedSpan]:
    states = np.arange(ENTITY_STATES)
    # After its first character, a word that opens an entity is in the state that continues it.
    later = states + states % 2
    by_word = np.array([scores[a] + scores[a + 1 : b, later].sum(axis=0) for a, b in words])
    continues = (states > 0) & (states % 2 == 0)
    by_word[0, continues] = _NEVER
    found: list[NamedSpan] = []
    path = _viterbi(by_word, ~continues | (later[:, None] == states))
    for (start, end), state in zip(words, path, strict=True):
        if state:
            first = found.pop().start if continues[state] else start
            found.append(NamedSpan(first, end, ENTITY_KINDS[(state - 1) // 2]))
    return found


def _viterbi(scores: Array, possible: Array) -> list[int]:
    transitions, best, sources = np.where(possible, 0, _NEVER), scores[0], []
    for row in scores[1:]:
        totals = best[:, None] + transitions
        sources.append(totals.argmax(axis=0))
        best = totals.max(axis=0) + row
    path = [int(best.argmax())]
    for source in reversed(sources):
        path.append(int(source[path[-1]]))
    return path[::-1]
