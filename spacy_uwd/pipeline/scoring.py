"""Each stage's scores, for `spacy evaluate`. They work by offset, so merging does not matter."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from typing import Any

from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.engine.results.constants import PROPOSAL_WIDTH, ProposalField
from spacy_uwd.engine.results.reader import numbers
from spacy_uwd.finetuning.scoring import (
    DetectionScorer,
    MatchCounts,
    Offsets,
    Scores,
    WordScorer,
    is_scored,
    is_single_character,
    ratio,
    unknown_spans,
)
from spacy_uwd.pipeline.spans import SPAN_KEY
from spacy_uwd.pipeline.user_data import results_of


def word_tags(doc: Doc) -> dict[Offsets, str]:
    return {(t.idx, t.idx + len(t)): t.tag_ for t in doc if not t.is_space}


def true_unknown(reference: Doc, known: Container[str]) -> dict[Offsets, str]:
    text = reference.text
    return {(a, b): text[a:b] for a, b in sorted(unknown_spans(text, word_tags(reference), known))}


def single_characters(doc: Doc) -> Iterator[tuple[int, bool]]:
    """The offset of each Han character that the tokenizer left alone, and whether it is flagged."""
    improper = results_of(doc).get("improper", b"")
    for token in doc:
        at = token.idx
        for piece in token._.pieces:
            if is_single_character(piece):
                yield at, 1 in improper[at : at + 1]
            at += len(piece)


def score_tags(examples: Iterable[Example]) -> Scores:
    """Score the tags of the words that are cut correctly."""
    outcomes = []
    for example in examples:
        found, true = word_tags(example.predicted), word_tags(example.reference)
        outcomes += [found[span] == tag for span, tag in true.items() if tag and span in found]
    return {"tag_acc": ratio(sum(outcomes), len(outcomes))}


def score_detection(examples: Iterable[Example], known: Container[str]) -> Scores:
    return detection_scorer(examples, known).scores()


def detection_scorer(examples: Iterable[Example], known: Container[str]) -> DetectionScorer:
    scorer = DetectionScorer(known)
    for example in examples:
        singles, reference = dict(single_characters(example.predicted)), example.reference
        scorer.add(reference.text, singles, set(word_tags(reference)))
    return scorer


def score_candidates(examples: Iterable[Example], known: Container[str]) -> Scores:
    tally = MatchCounts()
    for example in examples:
        rows = numbers(results_of(example.predicted).get("proposals", b""))
        starts, ends = (rows[at::PROPOSAL_WIDTH] for at in (ProposalField.START, ProposalField.END))
        proposed = set(zip(starts, ends, strict=True))
        tally.add(proposed, set(true_unknown(example.reference, known)))
    return {"candidate_r": ratio(tally.right, tally.true)}


def score_extraction(examples: Iterable[Example], known: Container[str]) -> Scores:
    """As Chen and Ma do: over the distinct unknown words of each document."""
    tally, tagged, examples = MatchCounts(), [], list(examples)
    for example in examples:
        true, tags = true_unknown(example.reference, known), word_tags(example.reference)
        words = example.predicted._.unknown_words
        tally.add({word.text for word in words if is_scored(word.text)}, set(true.values()))
        guesses = {(word.start_char, word.end_char): word.tag for word in words}
        tagged += [
            tag == tags[span] for span, tag in guesses.items() if span in true and tags[span]
        ]
    scores = tally.scores("extract") | {"unknown_tag_acc": ratio(sum(tagged), len(tagged))}
    return scores | _as_span_scores(scores, examples)


def _as_span_scores(scores: Scores, examples: list[Example]) -> dict[str, Any]:
    """`spacy evaluate` prints only the scores that it knows, such as those of a span group.

    It looks for the group "sc", unless --spans-key names another. A span categorizer keeps that.
    """
    has_own = any("sc" in example.predicted.spans for example in examples)
    figures = {name: scores[f"extract_{name}"] for name in "prf"}
    printed: dict[str, Any] = {f"spans_{SPAN_KEY}_{name}": value for name, value in figures.items()}
    if not has_own:
        printed["spans_sc_per_type"] = {SPAN_KEY: {k: v or 0.0 for k, v in figures.items()}}
    return printed


def score_words(examples: Iterable[Example], known: Container[str]) -> Scores:
    """Score all words, and the mentions of unknown words."""
    scorer = WordScorer(known)
    for example in examples:
        found, true = (set(word_tags(doc)) for doc in (example.predicted, example.reference))
        scorer.add(example.reference.text, found, true)
    return scorer.scores()
