"""A training document's predicted tokens, aligned with its gold words."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.native import Array, Ints, array, as_ints
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.stages.extraction.proposals import Proposals
from spacy_uwd.stages.segmentation.tokens import Tokens
from spacy_uwd.stages.verification.candidates import Candidates


class View:
    def __init__(self, sample: Sample, tokens: Tokens, fold: int = 0, helper: bool = False) -> None:
        self.sample = sample
        self.tokens = tokens
        self.fold = fold
        self.helper = helper
        self.starts, self.ends = array(tokens.starts), array(tokens.ends)
        # For each token, the end of the gold word that starts with it, or 0 if none does.
        self.true_ends = sample.word_ends()[self.starts]

    def right(self) -> Array:
        """Return whether each token is a gold word."""
        return np.asarray(self.true_ends == self.ends)

    def true_stops(self) -> Ints:
        """For each token, return the token index after the gold word that starts there, or 0."""
        last = np.minimum(np.searchsorted(self.ends, self.true_ends), len(self.ends) - 1)
        return as_ints((last + 1) * (self.ends[last] == self.true_ends))

    def are_words(self, found: Proposals) -> Array:
        firsts, stops = array(found.firsts.view()), array(found.stops.view())
        return np.asarray(self.true_ends[firsts] == self.ends[stops - 1])

    def true_candidates(self, candidates: Candidates) -> Array:
        live = array(candidates.live.view())
        firsts, stops = array(candidates.firsts)[live], array(candidates.stops)[live]
        return np.asarray(self.true_ends[firsts] == self.ends[stops - 1])
