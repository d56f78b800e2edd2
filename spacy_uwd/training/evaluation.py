"""Scores, precision-recall and calibration of a trained pipeline on held-out text."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import spacy
import srsly
from matplotlib.figure import Figure
from spacy.language import Language
from spacy.training import Example

from spacy_uwd.core.storage import replacing, write_file
from spacy_uwd.finetuning.scoring import Scores
from spacy_uwd.pipeline.scoring import score_extraction, word_tags
from spacy_uwd.pipeline.tokenizer import tokenizer_of
from spacy_uwd.training.data.corpus import read_samples, reference_doc

THRESHOLDS = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
# Confidence bins around 0.2, 0.4, 0.6, 0.8 and 0.95.
_CALIBRATION_BINS = ((0.1, 0.3), (0.3, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1.01))


def evaluate_pipeline(folder: Path, corpus: Path, stem: Path) -> Scores:
    """Write `stem`.json and `stem`.png, and return the headline scores."""
    nlp = spacy.load(folder)
    references = [reference_doc(sample, nlp.vocab) for sample in read_samples(corpus)]
    examples = predict(nlp, references)
    tokenizer = tokenizer_of(nlp)
    stages: list[Any] = [stage for _, stage in nlp.pipeline if hasattr(stage, "score")]
    every = (item for stage in stages for item in stage.score(examples).items())
    # The span scores repeat the extraction scores, for `spacy evaluate`.
    scores = {name: value for name, value in every if not name.startswith("spans_")}
    characters = [
        (token._.improper_prob, (token.idx, token.idx + 1) not in true)
        for reference in references
        for true in [word_tags(reference)]
        for token in nlp(reference.text, disable=["uwd_merger"])
        if token._.improper or token._.proper_rule
    ]
    curve, words = [], list[tuple[float, bool]]()
    for threshold in THRESHOLDS:
        config = {"components.uwd_verifier.threshold": threshold}
        examples = predict(spacy.load(folder, config=config, vocab=nlp.vocab), references)
        curve.append({"threshold": threshold, **score_extraction(examples, tokenizer.lexicon)})
        words = words or [
            (word.confidence, (word.start_char, word.end_char) in true)
            for example in examples
            for true in [word_tags(example.reference)]
            for word in example.predicted._.unknown_words
        ]
    bands = {"confidence": _calibration(words), "improper_prob": _calibration(characters)}
    selection = tokenizer.stored.parts.read("rules", dict)["selection"]
    report = {"version": 1, "scores": scores, "thresholds": curve, "calibration": bands}
    report["rule_selection"] = selection
    write_file(stem.with_name(f"{stem.name}.json"), srsly.json_dumps(report, indent=2))
    save_figure(_draw(report, stem.name), stem.with_name(f"{stem.name}.png"))
    return scores


def percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 2) if whole else 0.0


def predict(nlp: Language, references: list[Any]) -> list[Example]:
    return [Example(nlp(reference.text), reference) for reference in references]


def save_figure(figure: Figure, path: Path) -> None:
    with replacing(path) as temporary:
        figure.savefig(temporary, format="png", dpi=90)


def _calibration(outcomes: list[tuple[float, bool]]) -> list[dict[str, float]]:
    table = np.array(outcomes, float).reshape(-1, 2)
    bands = [table[(low <= table[:, 0]) & (table[:, 0] < high)] for low, high in _CALIBRATION_BINS]
    return [
        {"count": len(band), "stated": float(band[:, 0].mean()), "right": float(band[:, 1].mean())}
        for band in bands
        if len(band)
    ]


def _draw(report: dict[str, Any], name: str) -> Figure:
    figure = Figure(figsize=(9, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    points = [point for point in report["thresholds"] if point["extract_p"] and point["extract_r"]]
    left.plot([p["extract_r"] for p in points], [p["extract_p"] for p in points], "o-")
    for point in points[::2]:
        place = (point["extract_r"], point["extract_p"])
        left.annotate(str(point["threshold"]), place, xytext=(5, 4), textcoords="offset points")
    left.set(title=f"{name}: unknown words, by threshold", xlabel="recall", ylabel="precision")
    right.plot([0, 1], [0, 1], ":", color="grey")
    for label, bands in report["calibration"].items():
        right.plot([b["stated"] for b in bands], [b["right"] for b in bands], "o-", label=label)
    right.set(
        title=f"{name}: calibration", xlabel="stated probability", ylabel="share that is right"
    )
    right.legend()
    return figure
