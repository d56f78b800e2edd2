"""Each stage's scores, for `spacy evaluate`. They work by offset, so merging does not matter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import regex
from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.engine.results.constants import PROPOSAL_WIDTH, ProposalField
from spacy_uwd.engine.results.reader import numbers
from spacy_uwd.pipeline.spans import SPAN_KEY
from spacy_uwd.pipeline.user_data import results_of
from spacy_uwd.text.characters import fold
from spacy_uwd.text.numbers import is_number

Scores = dict[str, float | None]
Offsets = tuple[int, int]
_HAN = regex.compile(r"\p{Han}+")


@dataclass
class MatchCounts:
    right: int = 0
    found: int = 0
    true: int = 0

    def add(self, found: set[str] | set[Offsets], true: set[str] | set[Offsets]) -> None:
        self.right += len(found & true)
        self.found += len(found)
        self.true += len(true)

    def scores(self, name: str) -> Scores:
        return {
            f"{name}_p": ratio(self.right, self.found),
            f"{name}_r": ratio(self.right, self.true),
            f"{name}_f": ratio(2 * self.right, self.found + self.true),
        }


def ratio(part: int, bundle: int) -> float | None:
    return part / bundle if bundle else None


def is_scored(word: str) -> bool:
    """Only Han words of two characters or more count as unknown, and no numbers or dates."""
    return len(word) > 1 and bool(_HAN.fullmatch(word)) and not is_number(fold(word))


def word_tags(doc: Doc) -> dict[Offsets, str]:
    return {(t.idx, t.idx + len(t)): t.tag_ for t in doc if not t.is_space}


def true_unknown(reference: Doc, known: Container[str]) -> dict[Offsets, str]:
    unknown = (t for t in reference if is_scored(t.text) and t.text not in known)
    return {(token.idx, token.idx + len(token)): token.text for token in unknown}


def single_characters(doc: Doc) -> Iterator[tuple[int, bool]]:
    """The offset of each Han character that the tokenizer left alone, and whether it is flagged."""
    improper = results_of(doc).get("improper", b"")
    for token in doc:
        at = token.idx
        for piece in token._.pieces:
            if len(piece) == 1 and _HAN.match(piece):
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
    """As Chen and Bai do: recall counts unknown words, and precision flagged characters."""
    counts = count_detection(examples, known)
    return {
        "detect_p": ratio(counts["right"], counts["flagged"]),
        "detect_r": ratio(counts["detected"], counts["detectable"]),
    }


def count_detection(examples: Iterable[Example], known: Container[str]) -> Counter[str]:
    counts = Counter[str]()
    for example in examples:
        owners = {
            at: span for span in true_unknown(example.reference, known) for at in range(*span)
        }
        singles = dict(single_characters(example.predicted))
        flagged = [at for at, is_flagged in singles.items() if is_flagged]
        counts["flagged"] += len(flagged)
        counts["right"] += sum(at in owners for at in flagged)
        counts["detected"] += len({owners[at] for at in flagged if at in owners})
        counts["detectable"] += len({owners[at] for at in singles if at in owners})
        counts["singles"] += len(singles)
        counts["singles_right"] += sum(at in owners for at in singles)
    return counts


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
    every, new = MatchCounts(), MatchCounts()
    for example in examples:
        every.add(set(word_tags(example.predicted)), set(word_tags(example.reference)))
        found, true = (true_unknown(doc, known) for doc in (example.predicted, example.reference))
        new.add(set(found), set(true))
    return every.scores("word") | new.scores("new")
