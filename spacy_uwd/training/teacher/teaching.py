"""The workflow's `teach` step: the network labels open text, without any CRF."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from spacy_uwd.core.native import array, as_reals
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.neural.architecture import TAGS
from spacy_uwd.neural.labels import best_entities
from spacy_uwd.neural.progress import network_progress
from spacy_uwd.neural.scores import TextScores
from spacy_uwd.stages.segmentation.constants import LABELS, Label
from spacy_uwd.stages.segmentation.crf import Crf
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.constants import Cut
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.data.annotated import ENTITY_KINDS, Annotated, NamedSpan
from spacy_uwd.training.data.assets import Recipe
from spacy_uwd.training.teacher.corpus import RECIPE
from spacy_uwd.training.teacher.labels import choose_sentences, labels_path, write_labels

# Lines are read together, so that all threads have work.
_BATCH_LINES = 500


def label_texts(plan: Recipe) -> None:
    lexicon = Analyzer(RECIPE).segmenter.lexicon
    with network_progress(True):
        for asset, characters in plan.teacher_texts:
            print(asset.name, flush=True)
            write_labels(labels_path(asset), label(choose_sentences(asset, characters), lexicon))


def label(lines: Sequence[str], lexicon: Lexicon) -> list[Annotated]:
    """Return each line's words, tags and entities, without its white space."""
    batches = (lines[at : at + _BATCH_LINES] for at in range(0, len(lines), _BATCH_LINES))
    return [sentence for batch in batches for sentence in _label_batch(batch, lexicon)]


def _label_batch(lines: Sequence[str], lexicon: Lexicon) -> list[Annotated]:
    text = Text("\n".join(lines))
    scores = TextScores(text, lexicon)
    scores.read(list(scores.windows(only_chinese=False)))
    spans = [(a, b) for a, b in pairwise(_cuts(text, scores)) if not text.visible[a].isspace()]
    starts, ends = np.array(spans).T
    tags = scores.sums(scores.tags, starts, ends).argmax(axis=1)
    line_starts = list(accumulate((len(line) + 1 for line in lines), initial=0))
    line_of = np.repeat(np.arange(len(lines)), np.diff(line_starts))
    kept_before = list(accumulate((not c.isspace() for c in text.visible), initial=0))
    sentences = [Annotated([], []) for _ in lines]
    for (start, end), tag in zip(spans, tags.tolist(), strict=True):
        # A sentence's scores leave out the punctuation that may open it.
        name = TAGS[tag] if scores.is_read[start] else "PUNCT"
        sentences[line_of[start]].words.append((text.visible[start:end], name))
    for start, end, kind in best_entities(scores, starts, ends):
        entities, at = sentences[line_of[start]].entities, kept_before[line_starts[line_of[start]]]
        assert entities is not None
        entities.append(
            NamedSpan(kept_before[start] - at, kept_before[end] - at, ENTITY_KINDS[kind])
        )
    return sentences


def _cuts(text: Text, scores: TextScores) -> list[int]:
    """Return the likely cuts among those that atoms allow."""
    allowed, crf = array(find_cuts(text)), Crf(len(text.visible))
    potentials = array(crf.potentials).reshape(-1, LABELS)
    potentials[:] = np.exp(scores.positions.astype(float))
    potentials[np.ix_(allowed[:-1] == Cut.MUST, [Label.MIDDLE, Label.END])] = 0
    potentials[np.ix_(allowed[:-1] == Cut.NEVER, [Label.BEGIN, Label.ALONE])] = 0
    crf.set_transitions(as_reals([1.0, 1.0]))
    crf.forward_backward(0, len(text.visible))
    return [at for at in range(len(allowed)) if crf.cut_probability(at) > 0.5]
