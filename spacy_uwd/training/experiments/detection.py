"""Chen and Bai (1998): Table 2 and Appendix 3."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.pipeline.scoring import detection_scorer, single_characters, true_unknown, word_tags
from spacy_uwd.pipeline.tokenizer import tokenizer_of
from spacy_uwd.training.evaluation import percent, predict

ACCURACIES = (55, 60, 65, 70, 75, 80, 85, 90, 95, 98)
_LATER_STAGES = ["uwd_extractor", "uwd_verifier", "uwd_merger"]
_CATEGORIES = 8


def detection_tables(folder: Path, references: list[Doc]) -> dict[str, Any]:
    rows, by_category = [], {}
    for accuracy in ACCURACIES:
        config = {"components.uwd_detector.accuracy": accuracy / 100}
        nlp = spacy.load(folder, config=config, exclude=_LATER_STAGES, vocab=references[0].vocab)
        known, examples = tokenizer_of(nlp).lexicon, predict(nlp, references)
        counts = detection_scorer(examples, known).counts
        rules = nlp.get_pipe("uwd_detector").stored.rules_in_force()  # type: ignore[attr-defined]
        rows.append(
            {
                "accuracy": accuracy,
                "recall": percent(counts["detected"], counts["detectable"]),
                "precision": percent(counts["right"], counts["flagged"]),
                "rules": len(rules.matches),
            }
        )
        by_category[accuracy] = _tags_of_unknown(examples, known, bool)
    totals = _tags_of_unknown(examples, known, lambda _: True)
    categories = [
        {"tag": tag, "words": n, "recall": [percent(by_category[a][tag], n) for a in ACCURACIES]}
        for tag, n in totals.most_common(_CATEGORIES)
    ]
    flag_all = percent(counts["singles_right"], counts["singles"])
    return {"detection": rows, "flag_all_precision": flag_all, "categories": categories}


def _tags_of_unknown(
    examples: list[Example], known: Any, accepts: Callable[[bool], bool]
) -> Counter[str]:
    """Count the tags of the unknown words that have a single character whose flag is accepted."""
    tags = Counter[str]()
    for example in examples:
        true = word_tags(example.reference)
        chosen = {at for at, flagged in single_characters(example.predicted) if accepts(flagged)}
        spans = true_unknown(example.reference, known)
        tags.update(true[span] for span in spans if not chosen.isdisjoint(range(*span)))
    return tags
