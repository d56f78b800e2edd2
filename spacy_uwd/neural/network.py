"""The network's part in segmentation: its scores join the CRF's where that is in doubt."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array, array, as_reals
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.neural.architecture import TAGS
from spacy_uwd.neural.inputs import WORD_LISTS
from spacy_uwd.neural.runtime import runtime
from spacy_uwd.neural.scores import TextScores
from spacy_uwd.stages.segmentation.constants import LABELS, Label
from spacy_uwd.stages.segmentation.crf import Crf
from spacy_uwd.stages.segmentation.lattice import Lattice
from spacy_uwd.text.constants import Cut
from spacy_uwd.text.normalized import Text

# A sentence is read if the CRF's probability of some cut is further than this from 0 and 1.
MIN_DOUBT = 0.04
# The CRF is too sure where it cuts through a known word, as through 收到 in 没收/到货.
MIN_DOUBT_IN_KNOWN_WORD = 0.005
# The weights of the two models' log-probabilities. Each cut counts in the labels of two
# characters, so they sum to less than 1.
NETWORK_WEIGHT, CRF_WEIGHT = 0.5, 0.25
_MIN_PROBABILITY = 1e-9
_FIRST_LABELS, _INNER_LABELS = [Label.BEGIN, Label.ALONE], [Label.MIDDLE, Label.END]
_NO_TRANSITIONS = as_reals([1.0, 1.0])


class Network:
    def __init__(self, lexicon: Lexicon, has_character_model: bool) -> None:
        has_lists = set(WORD_LISTS) <= set(lexicon.state["lists"])
        if not (has_lists and has_character_model and set(TAGS) <= set(lexicon.tagset.names)):
            raise InputError(
                "the accurate mode works only with open and the pipelines made from it, since its "
                'network has their word standard; use the pipeline "open", or the standard mode'
            )
        self._lexicon = lexicon
        # A missing library or model is reported on loading.
        runtime()

    def rescore(self, text: Text, lattice: Lattice, crf: Crf) -> TextScores:
        """Change the CRF's probabilities in the sentences that it doubts."""
        scores = TextScores(text, self._lexicon)
        marginals = array(crf.marginals).reshape(-1, LABELS)
        cuts = marginals[:, Label.BEGIN] + marginals[:, Label.ALONE]
        is_doubtful = np.minimum(cuts, 1 - cuts) > MIN_DOUBT
        for at in ((cuts > 0.5) & (cuts < 1 - MIN_DOUBT_IN_KNOWN_WORD)).nonzero()[0].tolist():
            is_doubtful[at] |= lattice.is_known(at - 1, at + 1)
        scores.read([each for each in scores.windows() if is_doubtful[each.start : each.end].any()])
        read, potentials = scores.is_read, array(crf.potentials).reshape(-1, LABELS)
        firm = _firm_boundaries(crf, read)
        joined = NETWORK_WEIGHT * scores.positions[read].astype(float)
        joined += CRF_WEIGHT * np.log(marginals[read].clip(_MIN_PROBABILITY))
        # Atoms and the user's words have ruled some labels out.
        potentials[read] = np.exp(joined) * (potentials[read] > 0)
        for at, is_cut in firm:
            potentials[at, _INNER_LABELS if is_cut else _FIRST_LABELS] = 0
        transitions = crf.transitions
        # The CRF's marginals already hold its transitions.
        crf.set_transitions(_NO_TRANSITIONS)
        for start, end in _clauses_with(read, array(lattice.cuts)):
            crf.forward_backward(start, end)
        crf.set_transitions(transitions)
        return scores


def _firm_boundaries(crf: Crf, is_read: Array) -> list[tuple[int, bool]]:
    """Return where fine-tuning overrules the network, and whether it cuts there."""
    tuned = (array(crf.tuned)[:-1] * is_read).nonzero()[0].tolist() if crf.is_tuned else []
    return [
        (at, crf.is_firm_cut(at)) for at in tuned if crf.is_firm_cut(at) or crf.is_firm_join(at)
    ]


def _clauses_with(is_marked: Array, cuts: Array) -> list[list[int]]:
    """Return the ranges between two forced cuts that have a marked character."""
    (forced,) = (cuts == Cut.MUST).nonzero()
    marked_before = np.concatenate([[0], is_marked.cumsum()])[forced]
    ranges: list[list[int]] = np.column_stack([forced[:-1], forced[1:]])[
        np.diff(marked_before) > 0
    ].tolist()
    return ranges
