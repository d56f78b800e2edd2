"""The accurate mode's steps after verification: tags and kinds of unknown words, and entities."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.entities.constants import ENTITY_LABELS
from spacy_uwd.entities.labels import Found, join_company_names, one_label_each
from spacy_uwd.lexicon.constants import Mark, Role
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.neural.labels import best_entities, best_tags
from spacy_uwd.neural.scores import TextScores
from spacy_uwd.stages.segmentation.tokens import Tokens
from spacy_uwd.stages.verification.candidates import Candidates
from spacy_uwd.stages.verification.constants import Action, Reason
from spacy_uwd.stages.verification.unknown_word import UnknownWord

_KIND_OF_LABEL = dict(enumerate(("person", "place", "organization")))
_NAME_KINDS = ("transliteration", *_KIND_OF_LABEL.values())
_PERSON = ENTITY_LABELS.index("PERSON")


def relabel(
    scores: TextScores, candidates: Candidates, words: list[UnknownWord]
) -> list[UnknownWord]:
    """Give the unknown words the network's tags and kinds. A forcing rule keeps its own."""
    tokens, size = candidates.tokens, candidates.size
    (accepted,) = (array(candidates.reasons)[:size] == Reason.ACCEPTED).nonzero()
    accepted = accepted[array(candidates.firsts)[accepted].argsort()]
    starts, ends = (
        np.array([getattr(w, edge) for w in words]) for edge in ("start_char", "end_char")
    )
    scores = _with_names_read(scores, words)
    tags = best_tags(scores, tokens, starts, ends, array(candidates.tags)[accepted])
    labels, is_named = {}, np.zeros(len(tokens.codes), bool)
    for start, end, label in best_entities(scores, *_final_words(tokens, words)):
        labels[start, end], is_named[start:end] = label, True
    relabelled = []
    for candidate, word, tag in zip(accepted.tolist(), words, tags.tolist(), strict=True):
        if scores.is_read[word.start_char] and not candidates.actions[candidate] & Action.FORCE:
            kind = word.kind
            if (word.start_char, word.end_char) in labels:
                label = labels[word.start_char, word.end_char]
                kind, tag = _kind_of_name(tokens, word, label), tokens.lexicon.tagset.ids["PROPN"]
            elif kind in _NAME_KINDS and not is_named[word.start_char]:
                kind = "other" if tokens.lexicon.roles[tag] & Role.NAME else "compound"
            candidates.tags[candidate], candidates.kinds[candidate] = tag, KINDS.index(kind)
            word = replace(word, kind=kind, tag=tokens.lexicon.tagset.names[tag])
        relabelled.append(word)
    return relabelled


def find_entities(tokens: Tokens, words: list[UnknownWord]) -> list[Found]:
    """Any sentence may hold a name, so this reads all of them."""
    # The analysis keeps its own scores, since it must not depend on what is asked of it later.
    scores = (
        tokens.network_scores.copy()
        if tokens.network_scores
        else TextScores(tokens.text, tokens.lexicon)
    )
    scores.read(list(scores.windows()))
    found, folded = best_entities(scores, *_final_words(tokens, words)), tokens.text.folded
    return one_label_each(join_company_names(found, folded), folded)


def _with_names_read(scores: TextScores, words: list[UnknownWord]) -> TextScores:
    """The CRF may be sure of a word's edges, while the classifier mistakes it for a name."""
    is_unread_name = np.zeros(len(scores.is_read), bool)
    is_unread_name[[word.start_char for word in words if word.kind in _NAME_KINDS]] = True
    is_unread_name &= ~scores.is_read
    if not is_unread_name.any():
        return scores
    scores = scores.copy()
    scores.read([each for each in scores.windows() if is_unread_name[each.start : each.end].any()])
    return scores


def _final_words(tokens: Tokens, words: list[UnknownWord]) -> tuple[Array, Array]:
    """Return the starts and ends of the tokens, with each unknown word made one."""
    is_inside = np.zeros(len(tokens.codes) + 1, bool)
    for word in words:
        is_inside[word.start_char + 1 : word.end_char] = True
    starts, ends = array(tokens.starts), array(tokens.ends)
    return starts[~is_inside[starts]], ends[~is_inside[ends]]


def _kind_of_name(tokens: Tokens, word: UnknownWord, label: int) -> str:
    """The network does not tell transliterations from other personal names."""
    if label != _PERSON:
        return _KIND_OF_LABEL[label]
    if word.kind in ("person", "transliteration"):
        return word.kind
    marks = [
        tokens.lexicon.marks_of(tokens.codes[at]) for at in range(word.start_char, word.end_char)
    ]
    is_chinese = marks[0] & Mark.SURNAME and len(marks) <= 3
    is_foreign = 3 * sum(bool(mark & Mark.TRANSLITERATING) for mark in marks) >= 2 * len(marks)
    return "transliteration" if is_foreign and not is_chinese else "person"
