"""The uwd_detector component."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.core.errors import InputError, bad_line, require_choice, require_fraction
from spacy_uwd.core.native import array
from spacy_uwd.core.storage import State, pack, write_file
from spacy_uwd.detection.constants import CERTAIN
from spacy_uwd.detection.detector import Detector
from spacy_uwd.detection.notation import expand, format_rules, read_written
from spacy_uwd.detection.rules import LEAST_ACCURACY, Instances, RuleSet, restore_rules
from spacy_uwd.files.corpora import read_sentences
from spacy_uwd.files.samples import make_samples
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.results import missing_input, results_for_writing, to_numbers
from spacy_uwd.pipeline.scoring import score_detection
from spacy_uwd.pipeline.stored import Stored
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.pipeline.transfer import by_character, flag_likely


class RuleScore(NamedTuple):
    rule: str
    matches: int
    errors: int
    added: bool


class DetectorComponent(Component, Stored):
    _PARTS = ("detector",)

    def __init__(
        self,
        tokenizer: Tokenizer,
        name: str,
        *,
        accuracy: float,
        applicability: int,
        decide_by: str,
        threshold: float,
    ) -> None:
        super().__init__(name)
        if not LEAST_ACCURACY <= accuracy <= 1:
            raise InputError(f"accuracy cannot be {accuracy}; use a number from 0.5 to 1")
        require_choice("decide_by", decide_by, ("rules", "probability"))
        require_fraction("threshold", threshold)
        self._tokenizer = tokenizer
        self._accuracy = accuracy
        self._applicability = applicability
        self._least_chance = max(threshold * CERTAIN, 1) if decide_by == "probability" else None

    def __call__(self, doc: Doc) -> Doc:
        detector: Detector = self._built()
        if len(doc) and not doc.has_annotation("TAG"):
            raise missing_input(self.name, "uwd_tagger")
        tokens, results = self._tokenizer._analysis(doc), results_for_writing(doc)
        cleared, rules = detector.apply_rules(tokens)
        chances = detector.probabilities(tokens)
        if self._least_chance is not None:
            flag_likely(tokens, chances, self._least_chance)
        results["improper"], results["chances"] = by_character(tokens, chances, results["length"])
        results["cleared"], results["rules"] = to_numbers(cleared), rules
        return doc

    def write_rules(self, path: str | Path) -> int:
        """Write the rules in force, screened, with their counts. Return how many there are."""
        rules = self._rules_in_force()
        write_file(Path(path), format_rules(rules, self._tagset))
        return len(rules.matches)

    def read_rules(self, path: str | Path, *, encoding: str | None = None) -> None:
        """Replace the rules by those of a file like `write_rules` makes."""
        empty = self._rules().take(np.zeros(0, int))
        written = read_written(
            path, self._tokenizer._reader(encoding), self._tagset, empty.vocabulary
        )
        for rule in written:
            if rule.counts is None:
                raise bad_line(path, rule.line, "the rule has no counts; score it with add_rules")
        self._replace(expand(((rule, rule.counts or (0, 0)) for rule in written), empty))

    def add_rules(
        self, path: str | Path, corpus: str | Path, *, encoding: str | None = None
    ) -> list[RuleScore]:
        """Score hand-written rules on a segmented corpus, and add those that are good enough."""
        reader, models = self._tokenizer._reader(encoding), self._tokenizer._models
        rules = self._rules()
        written = read_written(path, reader, self._tagset, rules.vocabulary)
        texts = []
        for sample in make_samples(read_sentences(corpus, reader)):
            tokens = models.segmenter.segment(sample.text)
            models.tagger.tag(tokens)
            texts.append((tokens, sample.word_ends()[array(tokens.starts)] == array(tokens.ends)))
        instances = Instances(texts, rules.vocabulary)
        scores, passed = [], []
        for rule in written:
            matches, errors = instances.score(rule.alternatives)
            enough = matches >= max(self._applicability, 1)
            added = enough and (matches - errors) / matches >= self._accuracy
            scores.append(RuleScore(rule.text, matches, errors, added))
            passed += [(rule, (matches, errors))] * added
        self._replace(expand(passed, rules))
        return scores

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, float | None]:
        return score_detection(examples, self._tokenizer.lexicon)

    @property
    def _tagset(self) -> TagSet:
        tagset: TagSet = self._tokenizer._models.segmenter.lexicon.tagset
        return tagset

    def _rules(self) -> RuleSet:
        self._built()
        return self._read("detector", lambda s: restore_rules(s["rules"], len(self._tagset.names)))

    def _rules_in_force(self) -> RuleSet:
        return self._rules().screened(self._accuracy, self._applicability)

    def _replace(self, rules: RuleSet) -> None:
        state = self._read("detector", dict) | {"rules": rules.state()}
        self._load({"detector": pack("detector", state)}, self._folder)

    def _build(self) -> Detector:
        tagset = self._tagset

        def build(state: State) -> Detector:
            rules = restore_rules(state["rules"], len(tagset.names))
            return Detector(rules, state["weights"], tagset, self._accuracy, self._applicability)

        return self._read("detector", build)
