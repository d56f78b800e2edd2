"""Finding the entries of a list that are rare misspellings of known or listed words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from spacy_uwd.engine.entries import Entry
from spacy_uwd.proofreading.annotated import AnnotatedText
from spacy_uwd.proofreading.constants import MAX_MENTIONS
from spacy_uwd.proofreading.proofreader import Proofreader, load_proofreader
from spacy_uwd.proofreading.terms import Terms
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.text.characters import fold
from spacy_uwd.text.normalized import Text

# A listed word must be this many times as frequent as its misspelling, since names are often alike.
_LISTED_RATIO, _KNOWN_RATIO = 5, 2
# Losing a term costs more than listing a typo, so the proofreader must be surer than in a text.
_LIKELY = 0.6
# From this probability on, a rare string is a typo even if the corpus lacks the right word.
_SURE, _FEW = 0.9, 5
# Habitual spellings like 部份 are in the language model's own text, which makes it lenient.
_MIN_FOR_VARIANTS = 0.15
_MIN_VOTE = 0.05
# The pieces of an unknown word are improper, and the proofreader learned to expect that.
_IMPROPER = 9000


class Correction(NamedTuple):
    spelling: str
    probability: float


def find_misspellings(
    suspects: Mapping[str, Entry],
    listed: Mapping[str, int],
    is_known: Callable[[str], bool],
    count: Callable[[list[str]], Iterable[int]],
) -> dict[str, Correction]:
    """Return the suspects that are misspellings, with their corrections. All keys are folded.

    `listed` has the counts of the corpus's words, and `count` gives those of other strings.
    """
    if not suspects:
        return {}
    proofreader = load_proofreader()
    generator = proofreader.generator
    frequent = (word for word, n in listed.items() if n >= _LISTED_RATIO)
    terms = Terms({word: MAX_MENTIONS for word in frequent if not generator.is_common(word)})
    found, unsure = dict[str, Correction](), dict[str, Correction]()
    for text, entry in suspects.items():
        spelling, probability = _likeliest(proofreader, terms, entry)
        right = fold(spelling)
        is_variant = entry.kind != "person" and generator.is_variant_spelling(text, right)
        if probability < (_MIN_FOR_VARIANTS if is_variant else _LIKELY):
            continue
        if is_known(right) or generator.is_common(right):
            is_sure = probability >= _SURE and entry.count <= _FEW
            (found if is_sure else unsure)[text] = Correction(spelling, probability)
        elif listed.get(right, 0) >= _LISTED_RATIO * max(entry.count, 1):
            found[text] = Correction(spelling, probability)
    rights = {text: fold(correction.spelling) for text, correction in unsure.items()}
    counted = sorted(set(rights.values()))
    counts = dict(zip(counted, count(counted), strict=True))
    rare = (text for text in unsure if _KNOWN_RATIO * suspects[text].count <= counts[rights[text]])
    return found | {text: unsure[text] for text in rare}


def _likeliest(proofreader: Proofreader, terms: Terms, entry: Entry) -> tuple[str, float]:
    """Return the best correction over the entry's examples, and its mean probability in them."""
    votes = defaultdict[str, float](float)
    wanted, examples = fold(entry.text), entry.examples or (entry.text,)
    for example in examples:
        text = Text(example)
        start = text.folded.find(wanted)
        end = start + len(wanted)
        if start < 0:
            continue
        probabilities = np.zeros(len(example), np.uint16)
        probabilities[start:end] = _IMPROPER
        # The confidence is capped, since one mention cannot prove that the string is a name.
        word = UnknownWord(
            entry.text, start, end, entry.kind, entry.tag, min(entry.confidence, 0.8)
        )
        reading = AnnotatedText(text, probabilities, [word], [(0, start), (end, len(example))])
        for typo in proofreader.find(reading, [terms], _MIN_VOTE):
            corrected = example[: typo.start_char] + typo.correction + example[typo.end_char :]
            votes[corrected[start:end]] += typo.confidence
    spelling, total = max(votes.items(), key=lambda vote: vote[1], default=("", 0.0))
    return spelling, total / len(examples)
