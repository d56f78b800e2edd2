"""The workflow's `network` step: train the network of the accurate mode, and store it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise
from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import write_file
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.neural.adapters import ADAPTERS_PATH, pack_adapters
from spacy_uwd.neural.base_model import read_vocabulary
from spacy_uwd.neural.inputs import BertVocabulary
from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.teacher.corpus import RECIPE, NetworkCorpus
from spacy_uwd.training.teacher.encoding import encode
from spacy_uwd.training.teacher.teaching import label

_SCORED: dict[str, Callable[[Annotated], Iterable[object]]] = {
    "words": lambda sentence: pairwise(sentence.offsets()),
    "tagged words": lambda sentence: zip(sentence.offsets(), sentence.words, strict=False),
    "entities": lambda sentence: sentence.entities or (),
}


def train_network(corpus: NetworkCorpus) -> None:
    try:
        from spacy_uwd.training.teacher.fitting import NetworkSettings, fit
    except ImportError as error:
        raise InputError(f'{error}; run pip install -e ".[train,teacher]"') from None

    # The network reads only two word lists of this lexicon, exactly as it will at run time.
    vocabulary, lexicon = BertVocabulary(read_vocabulary()), Analyzer(RECIPE).segmenter.lexicon
    examples = [each for sentence in corpus.train for each in encode(sentence, vocabulary, lexicon)]
    weights = fit(examples, NetworkSettings(), Path("training"))
    write_file(Path("spacy_uwd", "data", ADAPTERS_PATH.name), pack_adapters(weights))


def held_out_scores(held_out: list[Annotated]) -> dict[str, float]:
    """Return the teacher's F with the stored network, on sentences that it did not learn from."""
    true = [each for each in held_out if " " not in each.text]
    teacher = Analyzer(RECIPE, mode="accurate").segmenter
    found, scores = label([each.text for each in true], teacher), {}
    for name, items in _SCORED.items():
        pairs = [({*items(a)}, {*items(b)}) for a, b in zip(true, found, strict=True)]
        right, every = sum(len(a & b) for a, b in pairs), sum(len(a) + len(b) for a, b in pairs)
        scores[name] = 2 * right / max(every, 1)
    return scores
