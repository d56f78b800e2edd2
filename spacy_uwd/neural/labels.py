"""Decoding the network's tags, kinds and entities for words that are already cut."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.entities.labels import Found
from spacy_uwd.neural.architecture import ENTITY_STATES, TAGS
from spacy_uwd.neural.scores import TextScores
from spacy_uwd.stages.segmentation.constants import TokenType
from spacy_uwd.stages.segmentation.tokens import Tokens
from spacy_uwd.text.constants import CharacterType

_NEVER = -1e9
_STATES = np.arange(ENTITY_STATES)
# After its first character, a word that opens an entity is in the state that continues it.
_LATER = _STATES + _STATES % 2
_CONTINUES = (_STATES > 0) & (_STATES % 2 == 0)
_TRANSITIONS = np.where(~_CONTINUES | (_LATER[:, None] == _STATES), 0, _NEVER)
# The tagger's own choice gets so much more mean log-probability.
TAGGER_BONUS = 1.0


def best_tags(scores: TextScores, tokens: Tokens, starts: Array, ends: Array, tags: Array) -> Array:
    """Return each word's tag, from the network's scores and the tagger's choice in `tags`."""
    ids = np.array([tokens.lexicon.tagset.ids[name] for name in TAGS])
    means = scores.sums(scores.tags, starts, ends) / (ends - starts)[:, None]
    best = ids[(means + TAGGER_BONUS * (ids == tags[:, None])).argmax(axis=1)]
    return np.where(scores.is_read[starts] & scores.is_read[ends - 1], best, tags)


def retag(scores: TextScores, tokens: Tokens) -> None:
    """Correct the tags of the Chinese tokens that are whole words, and have no user's tag."""
    assert tokens.crf is not None
    starts, ends, tags = array(tokens.starts), array(tokens.ends), array(tokens.tags)
    (chinese,) = ((array(tokens.types) <= TokenType.WORD) & scores.is_read[starts]).nonzero()
    chosen = [
        token
        for token in chinese.tolist()
        if tokens.starts[token] not in tokens.user_tags
        if tokens.crf.word_probability(tokens.starts[token], tokens.ends[token]) > 0.5
    ]
    if chosen:
        tags[chosen] = best_tags(scores, tokens, starts[chosen], ends[chosen], tags[chosen])


def best_entities(scores: TextScores, starts: Array, ends: Array) -> list[Found]:
    """Return the likeliest entities that consist of whole words."""
    if not len(starts):
        return []
    firsts = scores.entities[starts].astype(np.float32)
    by_word = firsts + (scores.sums(scores.entities, starts, ends) - firsts)[:, _LATER]
    by_word[~scores.is_read[starts], 1:] = _NEVER
    # An entity crosses no line break, and a space only between Latin words.
    types = array(scores.text.char_types)
    is_space, is_latin = types == CharacterType.SPACE, types == CharacterType.LETTER
    by_word[is_space[starts], 1:] = _NEVER
    is_apart = is_space[starts - 1] & ~(is_latin[starts] & is_latin[np.roll(ends, 1) - 1])
    by_word[np.ix_(is_apart, _CONTINUES)] = _NEVER
    found: list[Found] = []
    for start, end, state in zip(starts.tolist(), ends.tolist(), _viterbi(by_word), strict=True):
        if state:
            found.append((found.pop()[0] if _CONTINUES[state] else start, end, (state - 1) // 2))
    return found


def _viterbi(by_word: Array) -> list[int]:
    best, sources = by_word[0] + _TRANSITIONS[0], np.zeros(by_word.shape, np.int8)
    for word in range(1, len(by_word)):
        totals = best[:, None] + _TRANSITIONS
        sources[word] = totals.argmax(axis=0)
        best = totals.max(axis=0) + by_word[word]
    path = [int(best.argmax())]
    for row in sources[:0:-1].tolist():
        path.append(row[path[-1]])
    return path[::-1]
