"""What the network learns from: the corpora that people segmented, and model-written lines."""

from __future__ import annotations

import random
from typing import NamedTuple

from spacy_uwd.neural.inputs import WORD_LISTS
from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.data.assets import Recipe
from spacy_uwd.training.data.extras import read_names
from spacy_uwd.training.data.recipe_corpus import segmented_sentences, word_lists_of
from spacy_uwd.training.data.written import Writer

RECIPE = "open"
NAME_CLASSES = ("chinese", "japanese", "district")
_EPOCHS = 2
_WRITTEN_CHARACTERS_PER_EPOCH = 100_000
_HELD_OUT_WRITTEN_CHARACTERS = 8_000
# One pattern in so many is held out.
_HELD_OUT_PATTERNS = 12


class NetworkCorpus(NamedTuple):
    # All epochs, in the order of training.
    train: list[Annotated]
    held_out: list[Annotated]
    held_out_written: list[Annotated]


def network_corpus(plan: Recipe) -> NetworkCorpus:
    lists = word_lists_of(RECIPE, WORD_LISTS)
    segmented, held_out = segmented_sentences(plan, lists)
    names = {
        kind: [name for asset in plan.names[kind] for name in read_names(str(asset.path))]
        for kind in NAME_CLASSES
    }
    writer, rng, train = Writer(names, lists), random.Random(0), []
    unseen = writer.patterns[_HELD_OUT_PATTERNS - 1 :: _HELD_OUT_PATTERNS]
    patterns = [pattern for pattern in writer.patterns if pattern not in unseen]
    for epoch in range(_EPOCHS):
        # The real names come last, so that the network ends on real text.
        is_last = epoch == _EPOCHS - 1
        sentences = [each if is_last else writer.with_other_people(each) for each in segmented]
        sentences += writer.sentences(patterns, _WRITTEN_CHARACTERS_PER_EPOCH)
        train += rng.sample(sentences, len(sentences))
    return NetworkCorpus(train, held_out, [*writer.sentences(unseen, _HELD_OUT_WRITTEN_CHARACTERS)])
