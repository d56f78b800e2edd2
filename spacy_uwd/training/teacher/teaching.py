"""The workflow's `teach` step: the accurate mode labels open text."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.neural.architecture import TAGS
from spacy_uwd.neural.labels import best_entities
from spacy_uwd.neural.progress import network_progress
from spacy_uwd.stages.segmentation.constants import LABELS, Label
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.stages.segmentation.tokens import Tokens
from spacy_uwd.training.data.annotated import ENTITY_KINDS, Annotated, NamedSpan
from spacy_uwd.training.data.assets import Recipe
from spacy_uwd.training.teacher.corpus import RECIPE
from spacy_uwd.training.teacher.labels import choose_sentences, labels_path, write_labels

# Lines are read together, so that all threads have work.
_BATCH_LINES = 500
# A line is doubted if the probability of some cut is further than this from 0 and 1.
_MIN_DOUBT = 0.2
# The teacher joins too much where it is unsure, and a student would learn that habit.
_MIN_CUT = 0.25


def label_texts(plan: Recipe) -> None:
    student, teacher = (Analyzer(RECIPE, mode=mode).segmenter for mode in ("standard", "accurate"))
    with network_progress(True):
        for asset, characters in plan.teacher_texts:
            print(asset.name, flush=True)
            lines, others = choose_sentences(asset, characters)
            doubted = doubted_lines(others, student, plan.doubted.get(asset.file, 0))
            sentences = label([*lines, *(others[number] for number in doubted)], teacher)
            write_labels(labels_path(asset), sentences, doubted)


def doubted_lines(lines: Sequence[str], student: Segmenter, characters: int) -> list[int]:
    """Return the numbers of the lines that the CRF doubts, up to so many characters.

    Short lines come first, because they give the most doubts for the network's time.
    """
    chosen = []
    for number in sorted(range(len(lines)), key=lambda number: len(lines[number])):
        if characters <= 0:
            break
        cuts = _cut_probabilities(student.segment(lines[number]))
        if np.minimum(cuts, 1 - cuts).max() > _MIN_DOUBT:
            chosen.append(number)
            characters -= len(lines[number])
    return sorted(chosen)


def label(lines: Sequence[str], teacher: Segmenter) -> list[Annotated]:
    """Return each line's words, tags and entities, without its white space."""
    batches = (lines[at : at + _BATCH_LINES] for at in range(0, len(lines), _BATCH_LINES))
    return [sentence for batch in batches for sentence in _label_batch(batch, teacher)]


def _label_batch(lines: Sequence[str], teacher: Segmenter) -> list[Annotated]:
    # No later stage runs, since a verifier that learned from its own verdicts would learn nothing.
    tokens = teacher.segment("\n".join(lines))
    text, scores = tokens.text, tokens.network_scores
    assert scores is not None
    scores.read(list(scores.windows(only_chinese=False)))
    cuts = [*(_cut_probabilities(tokens) > _MIN_CUT).nonzero()[0].tolist(), len(text.visible)]
    spans = [(a, b) for a, b in pairwise(cuts) if not text.visible[a].isspace()]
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


def _cut_probabilities(tokens: Tokens) -> Array:
    assert tokens.crf is not None
    marginals = array(tokens.crf.marginals).reshape(-1, LABELS)
    return np.asarray(marginals[:, Label.BEGIN] + marginals[:, Label.ALONE])
