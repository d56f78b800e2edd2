"""Estimate the confusion set from real typos, smoothed by classes of similar characters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from spacy_uwd.core.native import Array, array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.proofreading.alphabet import Alphabet
from spacy_uwd.proofreading.confusion import confusion_key
from spacy_uwd.proofreading.constants import ALIKE_SHAPE, COMMON, LETTERS, UNIT, Letter, Sound
from spacy_uwd.proofreading.similarity import Similarity
from spacy_uwd.training.proofreading.texts import Pair

_SHAPE_BANDS = (ALIKE_SHAPE - 2, ALIKE_SHAPE, ALIKE_SHAPE + 2)
_CLASSES = len(Sound) * (len(_SHAPE_BANDS) + 1)
# The prior's strength: after this many uses, a character's own typos outweigh those of its class.
_PRIOR_USES = 200
_MAX_FOR_COMMON, _MAX_FOR_RARE = 96, 32
_PER_THOUSAND = 1000


def similarity_classes(similarity: Similarity) -> Array:
    """Return the similarity class of each letter with each common letter. 0 means unrelated."""
    classes = np.zeros((LETTERS, COMMON), np.uint8)
    for written in range(Letter.FIRST, LETTERS):
        sounds, shapes = array(similarity.to_all(written, COMMON), 2).T
        classes[written] = sounds + len(Sound) * np.searchsorted(_SHAPE_BANDS, shapes, "right")
    np.fill_diagonal(classes, 0)
    return classes


def confusion_state(
    pairs: Sequence[Pair], classes: Array, shares: Array, alphabet: Alphabet
) -> State:
    """Build the confusion set's state. `shares` has each letter's relative frequency."""
    written, meant = (
        alphabet.letters("\n".join(["", *side, ""])) for side in zip(*pairs, strict=True)
    )
    (positions,) = ((written != meant) & (np.minimum(written, meant) >= Letter.FIRST)).nonzero()
    seen = Counter(
        confusion_key(before, written[at], meant[at], after)
        for at in positions
        for before, after in ((0, 0), (written[at - 1], 0), (0, written[at + 1]))
    )
    uses = np.bincount(meant, minlength=LETTERS)
    common = positions[meant[positions] < COMMON]
    probabilities = _probabilities(written[common], meant[common], uses[:COMMON], classes, shares)
    lists = []
    for letter, row in enumerate(probabilities):
        priority = row * np.sqrt(shares[:COMMON])
        limit = min(
            _MAX_FOR_COMMON if letter < COMMON else _MAX_FOR_RARE, int(np.count_nonzero(row))
        )
        lists.append(np.sort(np.argpartition(-priority, limit)[:limit]))
    listed = np.concatenate([row[chosen] for row, chosen in zip(probabilities, lists, strict=True)])
    return {
        "offsets": as_packed(np.cumsum([0, *map(len, lists)])),
        "meant": as_packed(np.concatenate(lists)),
        "costs": as_packed(np.rint(-UNIT * np.log(listed))),
        "seen": as_ints(sorted(seen)),
        "seen_counts": as_ints([seen[key] for key in sorted(seen)]),
        "wrong_rates": _rates(written[positions], np.bincount(written, minlength=LETTERS)),
        "missed_rates": _rates(meant[positions], uses),
    }


def _probabilities(
    written: Array, meant: Array, uses: Array, classes: Array, shares: Array
) -> Array:
    """Return the probability that each letter is written when each common letter is meant."""
    # An input method offers common characters first.
    frequency_weights = np.sqrt(shares).astype(np.float32)
    exposure = np.ones(_CLASSES)
    for letter in range(Letter.FIRST, LETTERS):
        exposure += frequency_weights[letter] * np.bincount(classes[letter], uses, _CLASSES)
    rates = (np.bincount(classes[written, meant], minlength=_CLASSES) + 0.5) / exposure
    rates[0] = 0
    probabilities = (_PRIOR_USES * rates).astype(np.float32)[classes] * frequency_weights[:, None]
    np.add.at(probabilities, (written, meant), 1)
    probabilities /= (uses + _PRIOR_USES).astype(np.float32)
    return np.asarray(probabilities)


def _rates(errors: Array, uses: Array) -> memoryview:
    """Return each letter's error rate per thousand, smoothed toward the overall rate."""
    expected = _PRIOR_USES / 4 * len(errors) / uses.sum()
    rates = (np.bincount(errors, minlength=LETTERS) + expected) / (uses + _PRIOR_USES / 4)
    return as_packed(_PER_THOUSAND * rates)
