"""Train the classifier of word kinds, by stacking.

There are up to three base models. They learn from lists of names, from a corpus whose tags mark
names, and from the teacher's entities. The final model learns from the entities that people
labelled, and takes the base models' scores as features. All are linear, so they are merged into one
table.
"""

from __future__ import annotations

import random
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import softmax
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from spacy_uwd.core.containers import IntList
from spacy_uwd.core.linear import used_weights
from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import State
from spacy_uwd.engine.model import Model
from spacy_uwd.files.reader import read_table
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.tagsets import choose_tagset
from spacy_uwd.stages.verification.constants import (
    KIND_FEATURE_BITS,
    KIND_WEIGHT_UNIT,
    Reason,
)
from spacy_uwd.stages.verification.kind_features import KIND_FEATURES, add_mention, add_spelling
from spacy_uwd.text.characters import fold
from spacy_uwd.text.constants import NAME_KINDS, WordKind
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.data.extras import Extras, Labelled
from spacy_uwd.training.data.word_lists import WordList
from spacy_uwd.training.folds import FoldIndex, HeldOut, progress
from spacy_uwd.training.trainers.lexicons import Document
from spacy_uwd.training.trainers.people import PersonSorter

_BY_LABEL = {"PER": WordKind.PERSON, "LOC": WordKind.PLACE, "ORG": WordKind.ORGANIZATION}
_BY_CLASS = {
    **dict.fromkeys(["japanese", "chinese", "historical"], WordKind.PERSON),
    **dict.fromkeys(["district", "place"], WordKind.PLACE),
    **dict.fromkeys(["medical", "term"], WordKind.OTHER),
}
# The word lists' own tags, where they can be trusted.
_BY_HINT = {
    **dict.fromkeys(["place", "ns"], WordKind.PLACE),
    **dict.fromkeys(["organization", "nt"], WordKind.ORGANIZATION),
    "person": WordKind.PERSON,
    **dict.fromkeys(["noun", "verb", "adjective", "idiom", "other", "n", "v"], WordKind.OTHER),
}
# A limit, so that no list outweighs the others.
_MAX_PER_LIST = 12_000
_MAX_LISTED_LENGTH = 7
# An unlabelled word is dropped if the base models give it this probability of being a place
# or an organization.
_MAX_UNLABELLED_PROBABILITY = 0.4
_NAMES_PER_SURNAME = 30
_STRENGTH = 0.4


class KindExample(NamedTuple):
    """A word with its features and its kind. Here PERSON includes transliterated names."""

    word: str
    features: list[int]
    kind: WordKind


def train_kinds(
    documents: list[Document], held_out: HeldOut, lists: list[WordList], extras: Extras
) -> State:
    """Return the entry for the verifier's state. It is empty without name lists and entities."""
    if not (extras.names and extras.entities):
        return {}
    lexicon = held_out.model(0).segmenter.lexicon
    listed = list(listed_examples(lexicon, lists, extras))
    tagged = list(tagged_examples(documents, held_out))
    gold, taught = (
        [each for each in extras.entities if each.is_gold == is_gold] for is_gold in (True, False)
    )
    labelled = list(labelled_examples(gold or taught, documents, held_out))
    from_teacher = list(labelled_examples(taught, documents, held_out)) if gold else []
    sorter = PersonSorter(lexicon, extras, _people(tagged + labelled + from_teacher))
    base_examples = [listed, *filter(_people, (tagged, from_teacher))]
    return {"kinds": fit_kinds(base_examples, labelled, sorter)}


def fit_kinds(
    base_examples: list[list[KindExample]], labelled: list[KindExample], sorter: PersonSorter
) -> State:
    base_weights = np.hstack(
        [_fit(_matrix(examples), examples, sorter) for examples in base_examples]
    )
    # The labelled text misses many places and organizations, so such examples are dropped where the
    # base models disagree. For people the labels are trusted: the base models find too many.
    scores = (_matrix(labelled) @ base_weights).reshape(len(labelled), len(base_examples), -1)
    probabilities = softmax(scores, axis=2).mean(axis=1)[:, WordKind.PLACE :].sum(axis=1)
    pairs = zip(labelled, probabilities, strict=True)
    labelled = [
        example
        for example, probability in pairs
        if example.kind or probability < _MAX_UNLABELLED_PROBABILITY
    ]
    matrix = _matrix(labelled)
    fitted = _fit(sparse.hstack([matrix, matrix @ base_weights], "csr"), labelled, sorter)
    table = fitted[: len(base_weights)] + base_weights @ fitted[len(base_weights) :]
    return KIND_FEATURES.state() | used_weights(
        KIND_WEIGHT_UNIT * (table[:, 1:] - table[:, :1]).ravel(), KIND_WEIGHT_UNIT / 16
    )


def _matrix(examples: list[KindExample]) -> Any:
    offsets = [0, *accumulate(len(example.features) for example in examples)]
    features = np.array([feature for example in examples for feature in example.features], np.int64)
    return sparse.csr_matrix(
        (np.ones(len(features)), features, offsets), (len(examples), 1 << KIND_FEATURE_BITS)
    )


def _fit(matrix: Any, examples: list[KindExample], sorter: PersonSorter) -> Array:
    """Fit a logistic regression, and return a weight for each column and each kind."""
    kinds = [sorter.kind(c.word) if c.kind == WordKind.PERSON else c.kind for c in examples]
    # Add an empty row of each kind, so that every class occurs. These rows change no weight.
    every, used = list(range(NAME_KINDS + 1)), np.union1d(matrix.indices, [0])
    padded = sparse.vstack([matrix[:, used], sparse.csr_matrix((len(every), len(used)))])
    model = LogisticRegression(C=_STRENGTH, fit_intercept=False, max_iter=200)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        model.fit(padded, kinds + every)
    table = np.zeros((matrix.shape[1], len(every)))
    table[used] = model.coef_.T
    return table


def listed_examples(
    lexicon: Lexicon, lists: list[WordList], extras: Extras
) -> Iterator[KindExample]:
    groups = [(_BY_CLASS[name], words) for name, words in extras.names.items()]
    # The lists have few names with a two-character surname and given name, so make some.
    given = [name[1:] for name in extras.names.get("chinese", ()) if len(name) == 3]
    surnames = [name for name in read_table("surnames") if len(name) == 2]
    joined = zip(
        surnames * _NAMES_PER_SURNAME, random.Random(0).sample(given, len(given)), strict=False
    )
    groups.append((WordKind.PERSON, [surname + name for surname, name in joined]))
    for each in lists:
        for kind in dict.fromkeys(_BY_HINT.values()):
            groups.append(
                (kind, [w for w, hint in each.hints.items() if _BY_HINT.get(hint) is kind])
            )
    for kind, words in groups:
        usable = [word for word in words if 2 <= len(word) <= _MAX_LISTED_LENGTH]
        for word in random.Random(0).sample(usable, min(len(usable), _MAX_PER_LIST)):
            features = IntList()
            add_spelling(lexicon, Text(word), 0, len(word), KIND_FEATURES.full_mask, features)
            yield KindExample(word, list(features.view()), kind)


def tagged_examples(documents: list[Document], held_out: HeldOut) -> Iterator[KindExample]:
    kinds = {helper: _kinds_of_tags(documents, helper) for helper in (False, True)}
    for document in progress(documents, "kinds"):
        sample = document.sample
        spans = zip(sample.starts, sample.ends, sample.tags, strict=True)
        true = {(start, end): kinds[document.helper].get(tag) for start, end, tag in spans}
        for start, end, features in _accepted_words(held_out.model(document.fold), sample.text):
            if (kind := true.get((start, end))) is not None:
                yield KindExample(fold(sample.text[start:end]), features, kind)


def labelled_examples(
    sentences: Iterable[Labelled], documents: list[Document], held_out: HeldOut
) -> Iterator[KindExample]:
    """Yield examples from labelled sentences. One that is in the corpus gets its held-out model."""
    folds = FoldIndex(documents)
    for words, entities, _ in sentences:
        text, offsets = "".join(words), [0, *accumulate(map(len, words))]
        spans = [(offsets[e.first], offsets[e.stop], _BY_LABEL[e.label]) for e in entities]
        model = held_out.model(seen.fold if (seen := folds.find(text)) else 0)
        for start, end, features in _accepted_words(model, text):
            touched = [(a, b, kind) for a, b, kind in spans if a < end and start < b]
            a, b, kind = touched[0] if touched else (start, end, WordKind.OTHER)
            # Any part of a personal name counts. Of other names, only the start does: 史旺森/山脈.
            if end <= b and (a == start or (a < start and kind == WordKind.PERSON)):
                yield KindExample(fold(text[start:end]), features, kind)


def _accepted_words(model: Model, text: str) -> Iterator[tuple[int, int, list[int]]]:
    found = model.analyze(text).candidates
    for candidate in found.live.view():
        if found.reasons[candidate] == Reason.ACCEPTED:
            features, first, stop = IntList(), found.firsts[candidate], found.stops[candidate]
            tag = found.tags[candidate]
            add_mention(found.tokens, first, stop, tag, KIND_FEATURES.full_mask, features)
            yield found.start(candidate), found.end(candidate), list(features.view())


def _kinds_of_tags(documents: list[Document], helper: bool) -> dict[str, WordKind]:
    """Map each tag that implies one kind to that kind. A tag shared by all names is left out."""
    tags = Counter(tag for each in documents if each.helper == helper for tag in each.sample.tags)
    tagset, kinds = choose_tagset(tags), {}
    roles = dict(zip(tagset.names, tagset.roles, strict=True))
    by_role = {
        Role.NAME | Role.PERSON: WordKind.PERSON,
        Role.NAME | Role.PLACE: WordKind.PLACE,
        Role.NAME | Role.ORGANIZATION: WordKind.ORGANIZATION,
        Role(0): WordKind.OTHER,
    }
    tells_names = sum(bool(bits & Role.NAME) for bits in roles.values()) > 1
    for tag, bits in roles.items():
        named = Role(bits) & (Role.NAME | Role.PERSON | Role.PLACE | Role.ORGANIZATION)
        if bits and named in by_role and (tells_names or not named):
            kinds[tag] = by_role[named]
    return kinds


def _people(examples: list[KindExample]) -> list[str]:
    return [c.word for c in examples if c.kind == WordKind.PERSON]
