"""Training the tagger on the corpus's own words, each fold with the lexicon of the others."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from spacy_uwd.core.buffers import ints
from spacy_uwd.core.errors import InputError
from spacy_uwd.core.linear import used_weights
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.constants import CORPUS_LIST
from spacy_uwd.lexicon.store import Lexicon, band_of
from spacy_uwd.stages.segmentation.constants import TokenType
from spacy_uwd.stages.segmentation.tokens import Tokens
from spacy_uwd.stages.tagging.constants import MAX_KEYS, MORPHEME_KEYS, SCORE_UNIT, WEIGHT_SLOTS
from spacy_uwd.stages.tagging.features import TAGGER_FEATURES, describe_form
from spacy_uwd.stages.tagging.tagger import Tagger
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.trainers.lexicons import Document
from spacy_uwd.training.trainers.perceptron import Perceptron

# A new word may get a tag if at least this share of the new words in training have it.
_OPEN_SHARE = 0.001
_MIN_WEIGHT = 2


class TaggerTrainer:
    def __init__(
        self, documents: list[Document], lexicons: list[Lexicon], settings: TrainingSettings
    ) -> None:
        self.settings = settings
        self.lexicon = lexicons[-1]
        self.has_helper = any(document.helper for document in documents)
        self.texts: list[tuple[int, Tokens, Array, Array]] = []
        ids = self.lexicon.tagset.ids
        for document in documents:
            if not document.helper:
                sample, lexicon = document.sample, lexicons[document.fold]
                spans = as_ints(sample.starts), as_ints(sample.ends)
                tokens = Tokens(Text(sample.text), lexicon, None, {}).at(*spans)
                tags = np.array([ids[tag] for tag in sample.tags])
                self.texts.append((document.fold, tokens, tags, _new_words(tokens)))
        if not any(new.any() for *_, new in self.texts):
            raise InputError(
                "every word of the corpus is in all of its parts; use more varied text"
            )

    def train(self, without_folds: Collection[int] = ()) -> State:
        texts = [text[1:] for text in self.texts if text[0] not in without_folds]
        state = self._hidden_markov()
        if self.settings.tagger_epochs == 0:
            return state | _associations(texts, array(state["open"]))
        # One run's weights depend on its order, so the model that is kept averages several.
        seeds = range(1 if without_folds else self.settings.tagger_runs)
        runs = [self._run(texts, seed) for seed in seeds]
        weights, transitions = (np.mean(parts, axis=0) for parts in zip(*runs, strict=True))
        return state | used_weights(weights, _MIN_WEIGHT) | {"links": as_ints(np.rint(transitions))}

    def _run(self, texts: list[tuple[Tokens, Array, Array]], seed: int) -> tuple[Array, Array]:
        settings, shuffler = self.settings, np.random.default_rng(seed)
        tagger = Tagger(self._hidden_markov(), self.lexicon)
        perceptron = Perceptron(tagger, settings.tagger_step, settings.tagger_margin)
        for _ in range(settings.tagger_epochs):
            for at in shuffler.permutation(len(texts)):
                perceptron.learn(texts[at][0], as_ints(texts[at][1]))
        return perceptron.averages()

    def _hidden_markov(self) -> State:
        count = len(self.lexicon.tagset.names)
        pairs = array(self.lexicon.tag_pairs, count)
        priors = (pairs.sum(axis=0) + 1) / (pairs.sum() + count)
        transitions = (pairs + 20 * priors) / (pairs.sum(axis=1)[:, None] + 20)
        new_tags = np.concatenate([tags[new] for _, _, tags, new in self.texts])
        shares = np.bincount(new_tags, minlength=count) / len(new_tags)
        # An unseen tag of a word counts as half an occurrence, shared among the open tags.
        open_scores = np.where(shares >= _OPEN_SHARE, _scores(0.5 * shares + 1e-9), 0)
        return {
            "links": as_ints(_scores(transitions)),
            "priors": as_ints(_scores(priors)),
            "open": as_ints(open_scores),
            "slots": as_ints([]),
            "weights": as_ints([]),
            "rare": self.settings.rare_below,
            "helped": self.has_helper,
            **TAGGER_FEATURES.state(),
        }


def _new_words(tokens: Tokens) -> Array:
    """Return which tokens are words or numbers that the corpus's other folds lack."""
    lexicon = tokens.lexicon
    bands = [
        band_of(lexicon.list_entries_at(slot), CORPUS_LIST) for slot in array(tokens.slots).tolist()
    ]
    return np.asarray((np.array(bands) == 0) & (array(tokens.types) <= TokenType.NUMBER))


def _scores(probabilities: Array) -> Array:
    return np.asarray(np.rint(SCORE_UNIT * np.log(probabilities)))


def _associations(texts: list[tuple[Tokens, Array, Array]], open_scores: Array) -> State:
    """Return morpheme-category associations: how a first or last morpheme favours each tag."""
    table, keys = np.zeros(WEIGHT_SLOTS), ints(MAX_KEYS)
    expected = 4 * np.exp(open_scores / SCORE_UNIT)
    for tokens, tags, new in texts:
        for token in np.flatnonzero(new).tolist():
            start, end = tokens.starts[token], tokens.ends[token]
            describe_form(tokens, start, end, 0, TAGGER_FEATURES.full_mask, keys)
            table[array(keys)[:MORPHEME_KEYS] + tags[token]] += 1 / expected[tags[token]]
    return used_weights(_scores(1 + table), 1)
