"""What the network learns from: the corpora that people segmented, and model-written lines."""

from __future__ import annotations

import random
from typing import NamedTuple

from spacy_uwd.neural.inputs import WORD_LISTS
from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.data.assets import Recipe
from spacy_uwd.training.data.extras import read_names
from spacy_uwd.training.data.recipe_corpus import segmented_sentences, word_lists_of
from spacy_uwd.training.data.written import WRITTEN_NAME_CLASSES, Writer

RECIPE = "open"
_EPOCHS = 2
_WRITTEN_CHARACTERS_PER_EPOCH = 100_000


class NetworkCorpus(NamedTuple):
    # All epochs, in the order of training.
    train: list[Annotated]
    held_out: list[Annotated]


def network_corpus(plan: Recipe) -> NetworkCorpus:
    lists = word_lists_of(RECIPE, WORD_LISTS)
    segmented, held_out = segmented_sentences(plan, lists)
    names = {
        kind: [name for asset in plan.names[kind] for name in read_names(str(asset.path))]
        for kind in WRITTEN_NAME_CLASSES
    }
    writer, rng, train = Writer(names, lists), random.Random(0), []
    for epoch in range(_EPOCHS):
        # The real names come last, so that the network ends on real text.
        is_last = epoch == _EPOCHS - 1
        sentences = [each if is_last else writer.with_other_people(each) for each in segmented]
        sentences += writer.sentences(_WRITTEN_CHARACTERS_PER_EPOCH)
        train += rng.sample(sentences, len(sentences))
    return NetworkCorpus(train, held_out)
