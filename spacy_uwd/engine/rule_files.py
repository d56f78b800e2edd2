"""Detection rules that users read, write and add to."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.errors import bad_line
from spacy_uwd.core.native import array
from spacy_uwd.core.storage import write_file
from spacy_uwd.engine.model import Stage
from spacy_uwd.engine.storage.stages import StoredDetector
from spacy_uwd.files.corpora.reader import read_sentences
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.stages.detection.notation import expand, format_rules, read_written
from spacy_uwd.stages.detection.rules import Instances


class RuleScore(NamedTuple):
    rule: str
    matches: int
    errors: int
    added: bool


def write_rules(detector: StoredDetector, path: str | Path) -> int:
    rules = detector.rules_in_force()
    write_file(Path(path), format_rules(rules, detector.base.lexicon.tagset))
    return len(rules.matches)


def read_rules(detector: StoredDetector, path: str | Path, encoding: str | None) -> None:
    base, empty = detector.base, detector.rules().take(np.zeros(0, int))
    written = read_written(path, base.reader(encoding), base.lexicon.tagset, empty.vocabulary)
    for rule in written:
        if rule.counts is None:
            raise bad_line(path, rule.line, "the rule has no counts; score it with add_rules")
    detector.replace_rules(expand(((rule, rule.counts or (0, 0)) for rule in written), empty))


def add_rules(
    detector: StoredDetector, path: str | Path, corpus: str | Path, encoding: str | None
) -> list[RuleScore]:
    base, rules, settings = detector.base, detector.rules(), detector.settings
    reader = base.reader(encoding)
    written = read_written(path, reader, base.lexicon.tagset, rules.vocabulary)
    texts = []
    for sample in make_samples(read_sentences(corpus, reader)):
        tokens = base.model.analyze(sample.text, Stage.TAGGER).tokens
        texts.append((tokens, sample.word_ends()[array(tokens.starts)] == array(tokens.ends)))
    instances = Instances(texts, rules.vocabulary)
    scores, passed = [], []
    for rule in written:
        matches, errors = instances.score(rule.alternatives)
        enough = matches >= max(settings.applicability, 1)
        added = enough and (matches - errors) / matches >= settings.accuracy
        scores.append(RuleScore(rule.text, matches, errors, added))
        passed += [(rule, (matches, errors))] * added
    detector.replace_rules(expand(passed, rules))
    return scores
