"""The kind and tag of a string that the pipeline did not take for a word."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from spacy_uwd.core.buffers import ints
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.stages.tagging.tagger import Choices
from spacy_uwd.stages.verification.kinds import kind_by_scores
from spacy_uwd.text.characters import fold
from spacy_uwd.text.constants import NAME_KINDS


def name_by_contexts(model: Model, mentions: Iterable[tuple[str, str]]) -> tuple[str, str] | None:
    """Return a word's kind and tag, or None if no mention can be classified.

    Each mention is a spelling and its context.
    """
    classifier = model.verifier and model.verifier.classifier
    sums, tags, choices = ints(NAME_KINDS), Counter[int](), Choices(model.tagger.count)
    for spelling, context in mentions if classifier else ():
        tokens, start = model.analyze(context, Stage.TAGGER).tokens, max(context.find(spelling), 0)
        first, stop = tokens.token_at[start] - 1, tokens.stop_at(start + len(spelling))
        if classifier and 0 <= first < stop:
            slot = tokens.lexicon.slot(tokens.hash(start, start + len(spelling)))
            tag = model.tagger.guess(tokens, first, stop, slot, choices)
            classifier.add_scores(tokens, first, stop, tag, sums, 0)
            tags[tag] += 1
    if not tags:
        return None
    tag, tagset = tags.most_common(1)[0][0], model.segmenter.lexicon.tagset
    kind = kind_by_scores(sums, 0, fold(spelling), tagset.roles[tag], 0)
    return KINDS[kind], tagset.names[tag]
