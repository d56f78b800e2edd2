"""Training the tagger on the corpus's own words, each fold with the lexicon of the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

import numpy as np

from spacy_uwd.core.containers import IntList
from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.segmentation.tokens import NUMBER, Tokens
from spacy_uwd.tagging.features import MORPHEME_KEYS, describe_form
from spacy_uwd.tagging.tagger import SCORE_UNIT, Tagger
from spacy_uwd.text.characters import Text
from spacy_uwd.training.lexicons import Document
from spacy_uwd.training.perceptron import Perceptron
from spacy_uwd.training.settings import Settings

# A tag is open to new words if it has this share of the rare words.
_OPEN_SHARE = 0.001
_LEAST_WEIGHT = 3


class TaggerTrainer:
    def __init__(self, documents: list[Document], lexicons: list[Lexicon], settings: Settings) -> None:
        self.settings = settings
        self.lexicon = lexicons[-1]
        self.helped = any(document.helper for document in documents)
        self.texts: list[tuple[int, Tokens, Array, Array]] = []
        ids = self.lexicon.tagset.ids
        for document in documents:
            if not document.helper:
                sample, lexicon = document.sample, lexicons[document.fold]
                spans = as_ints(sample.starts), as_ints(sample.ends)
                tokens = Tokens(Text(sample.text), *spans, lexicon, None, {})
                offsets, entries = array(lexicon.tag_offsets), array(tokens.entries)
                new = (offsets[entries] == offsets[entries + 1]) & (array(tokens.sorts) <= NUMBER)
                self.texts.append((document.fold, tokens, np.array([ids[t] for t in sample.tags]), new))
        if not any(new.any() for *_, new in self.texts):
            raise InputError("every word of the corpus is in all of its parts; use more varied text")

    def train(self, without_folds: Collection[int] = ()) -> State:
        texts = [text[1:] for text in self.texts if text[0] not in without_folds]
        state = self._hidden_markov()
        if self.settings.tagger_epochs == 0:
            return state | _associations(texts, array(state["open"]))
        perceptron = Perceptron(Tagger(state, self.lexicon.tagset), self.settings.tagger_step)
        shuffler = np.random.default_rng(0)
        for _ in range(self.settings.tagger_epochs):
            for at in shuffler.permutation(len(texts)):
                perceptron.learn(texts[at][0], as_ints(texts[at][1]))
        slots, weights, links = map(array, perceptron.averages())
        kept = abs(weights) >= _LEAST_WEIGHT
        learned = {"slots": slots[kept], "weights": weights[kept], "links": links}
        return state | {name: as_ints(values) for name, values in learned.items()}

    def _hidden_markov(self) -> State:
        count = len(self.lexicon.tagset.names)
        pairs = array(self.lexicon.tag_pairs, count)
        priors = (pairs.sum(axis=0) + 1) / (pairs.sum() + count)
        links = (pairs + 20 * priors) / (pairs.sum(axis=1)[:, None] + 20)
        new_tags = np.concatenate([tags[new] for _, _, tags, new in self.texts])
        shares = np.bincount(new_tags, minlength=count) / len(new_tags)
        # An unseen tag of a word counts as half an occurrence, shared among the open tags.
        opening = np.where(shares >= _OPEN_SHARE, _scores(0.5 * shares + 1e-9), 0)
        return {
            "links": as_ints(_scores(links)),
            "priors": as_ints(_scores(priors)),
            "open": as_ints(opening),
            "slots": as_ints([]),
            "weights": as_ints([]),
            "rare": self.settings.rare_below,
            "helped": self.helped,
        }


def _scores(probabilities: Array) -> Array:
    return np.asarray(np.rint(SCORE_UNIT * np.log(probabilities)))


def _associations(texts: list[tuple[Tokens, Array, Array]], opening: Array) -> State:
    """Morpheme-category association: how much likelier a tag is, given a first or last morpheme."""
    counts = Counter[int]()
    for tokens, tags, new in texts:
        for token in np.flatnonzero(new).tolist():
            keys = IntList()
            describe_form(tokens, token, token + 1, 0, keys)
            counts.update(key * 256 + int(tags[token]) for key in keys.view()[:MORPHEME_KEYS])
    slots = np.array(sorted(counts), np.int64)
    expected = 4 * np.exp(opening[slots % 256] / SCORE_UNIT)
    weights = _scores(1 + np.array([counts[slot] for slot in slots.tolist()]) / expected)
    return {"slots": as_ints(slots), "weights": as_ints(weights)}
