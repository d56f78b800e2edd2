"""How likely each slip is: real typos, smoothed by those of characters that are as alike."""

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
# A character's own typos outweigh those of its class once it was meant so many times.
_PRIOR_USES = 200
_MAX_FOR_COMMON, _MAX_FOR_RARE = 96, 32
_PER_THOUSAND = 1000


def similarity_classes(similarity: Similarity) -> Array:
    """For each written letter and each common one; 0 if they are nothing alike."""
    classes = np.zeros((LETTERS, COMMON), np.uint8)
    for written in range(Letter.FIRST, LETTERS):
        sounds, shapes = array(similarity.to_all(written, COMMON), 2).T
        classes[written] = sounds + len(Sound) * np.searchsorted(_SHAPE_BANDS, shapes, "right")
    np.fill_diagonal(classes, 0)
    return classes


def confusion_state(
    pairs: Sequence[Pair], classes: Array, shares: Array, alphabet: Alphabet
) -> State:
    """`shares` has each letter's share of running text."""
    written, meant = (
        alphabet.letters("\n".join(["", *side, ""])) for side in zip(*pairs, strict=True)
    )
    (places,) = ((written != meant) & (np.minimum(written, meant) >= Letter.FIRST)).nonzero()
    seen = Counter(
        confusion_key(before, written[at], meant[at], after)
        for at in places
        for before, after in ((0, 0), (written[at - 1], 0), (0, written[at + 1]))
    )
    uses = np.bincount(meant, minlength=LETTERS)
    common = places[meant[places] < COMMON]
    probabilities = _probabilities(written[common], meant[common], uses[:COMMON], classes, shares)
    lists = []
    for letter, row in enumerate(probabilities):
        worth = row * np.sqrt(shares[:COMMON])
        most = min(
            _MAX_FOR_COMMON if letter < COMMON else _MAX_FOR_RARE, int(np.count_nonzero(row))
        )
        lists.append(np.sort(np.argpartition(-worth, most)[:most]))
    listed = np.concatenate([row[chosen] for row, chosen in zip(probabilities, lists, strict=True)])
    return {
        "offsets": as_packed(np.cumsum([0, *map(len, lists)])),
        "meant": as_packed(np.concatenate(lists)),
        "costs": as_packed(np.rint(-UNIT * np.log(listed))),
        "seen": as_ints(sorted(seen)),
        "seen_counts": as_ints([seen[key] for key in sorted(seen)]),
        "wrong_rates": _rates(written[places], np.bincount(written, minlength=LETTERS)),
        "missed_rates": _rates(meant[places], uses),
    }


def _probabilities(
    written: Array, meant: Array, uses: Array, classes: Array, shares: Array
) -> Array:
    """That each letter is written where each common one is meant."""
    # An input method offers common characters first.
    appeal = np.sqrt(shares).astype(np.float32)
    occasions = np.ones(_CLASSES)
    for letter in range(Letter.FIRST, LETTERS):
        occasions += appeal[letter] * np.bincount(classes[letter], uses, _CLASSES)
    rates = (np.bincount(classes[written, meant], minlength=_CLASSES) + 0.5) / occasions
    rates[0] = 0
    probabilities = (_PRIOR_USES * rates).astype(np.float32)[classes] * appeal[:, None]
    np.add.at(probabilities, (written, meant), 1)
    probabilities /= (uses + _PRIOR_USES).astype(np.float32)
    return np.asarray(probabilities)


def _rates(slipped: Array, uses: Array) -> memoryview:
    """Drawn toward the rate of all characters."""
    expected = _PRIOR_USES / 4 * len(slipped) / uses.sum()
    rates = (np.bincount(slipped, minlength=LETTERS) + expected) / (uses + _PRIOR_USES / 4)
    return as_packed(_PER_THOUSAND * rates)
