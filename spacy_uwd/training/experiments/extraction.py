"""Chen and Ma (2002): Tables 4 to 6."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import spacy
from spacy.tokens import Doc

from spacy_uwd.pipeline.loading import tokenizer_of
from spacy_uwd.pipeline.scoring import Tally, is_scored, true_unknown
from spacy_uwd.training.evaluation import percent

_SYSTEMS = {
    "morphological rules": ["names", "formation"],
    "statistical rules": ["statistics"],
    "both": ["names", "formation", "statistics"],
}
# Occurrences within the document.
_FREQUENT = 3


def extraction_tables(folder: Path, references: list[Doc]) -> dict[str, Any]:
    rows = []
    for system, sources in _SYSTEMS.items():
        config = {"components.uwd_extractor.sources": sources}
        nlp = spacy.load(folder, config=config, vocab=references[0].vocab)
        tallies = {"all": Tally(), "frequent": Tally(), "rare": Tally()}
        for reference in references:
            text = reference.text
            true = set(true_unknown(reference, tokenizer_of(nlp).lexicon).values())
            found = {word.text for word in nlp(text)._.unknown_words if is_scored(word.text)}
            frequent = {word for word in true | found if text.count(word) >= _FREQUENT}
            tallies["all"].add(found, true)
            tallies["frequent"].add(found & frequent, true & frequent)
            tallies["rare"].add(found - frequent, true - frequent)
        for words, tally in tallies.items():
            precision, recall = percent(tally.right, tally.found), percent(tally.right, tally.true)
            rows.append(
                {"system": system, "words": words, "precision": precision, "recall": recall}
            )
    return {"extraction": rows}
