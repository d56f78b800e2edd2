"""Chen and Ma (2002): Tables 4 to 6, and our errors by class."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container
from dataclasses import replace
from typing import Any

from spacy.language import Language

from spacy_uwd.core.storage import State
from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.engine.storage.bundle import ModelBundle
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.finetuning.scoring import MatchCounts, is_scored
from spacy_uwd.lexicon.rules import Rule, read_rules
from spacy_uwd.pipeline.tokenizer import tokenizer_of
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.verification.verifier import Verifier
from spacy_uwd.training.evaluation import percent
from spacy_uwd.training.experiments import faults
from spacy_uwd.training.trainers.constraints import PAIR_RULES_FILE

_BOTH = ("names", "formation", "statistics")
_SYSTEMS = {"morphological rules": _BOTH[:2], "statistical rules": _BOTH[2:], "both": _BOTH}
# Occurrences within the document.
_FREQUENT = 3
# A document's distinct words, each with the start and end of one mention.
_Words = dict[str, tuple[int, int]]
_Rows = list[dict[str, Any]]


def extraction_tables(nlp: Language, samples: list[Sample]) -> dict[str, Any]:
    bundle = analyzer_of(nlp).bundle
    state = bundle.extractor.parts.read("extractor", dict)
    rules = bundle.extractor.parts.rules(bundle.base.lexicon.state)
    models = {name: _model(bundle, state, rules, families) for name, families in _SYSTEMS.items()}
    models["both, loose rules"] = _loose(bundle, rules)
    true = [_unknown_words(sample, tokenizer_of(nlp).lexicon) for sample in samples]
    found = {name: [_found(model, sample) for sample in samples] for name, model in models.items()}
    rows = [row for name in models for row in _score(name, samples, found[name], true)]
    matching = _model(bundle, unconstrained(bundle), rules, _BOTH)
    return {"extraction": rows} | _errors(matching, samples, found["both"], true)


def unconstrained(bundle: ModelBundle) -> State:
    """Return the extractor's state without the learned constraints on its rules."""
    state: State = bundle.extractor.parts.read("extractor", dict)
    return {name: value for name, value in state.items() if name != "constraints"}


def _model(
    bundle: ModelBundle, state: State, rules: list[Rule], families: tuple[str, ...]
) -> Model:
    tagset, min_count = bundle.base.lexicon.tagset, bundle.extractor.settings.least_pair_count
    return replace(bundle.model, extractor=Extractor(state, rules, tagset, families, min_count))


def _loose(bundle: ModelBundle, rules: list[Rule]) -> Model:
    """Return a model with the bundled pipelines' rules, which checks every candidate."""
    pairs = read_rules(PAIR_RULES_FILE)
    model = _model(bundle, unconstrained(bundle), [r for r in rules if r not in pairs], _BOTH)
    state = bundle.verifier.parts.read("verifier", dict)
    return replace(model, verifier=Verifier(state, model.tagger, 0.0, "checks"))


def _unknown_words(sample: Sample, known: Container[str]) -> _Words:
    spans = {sample.text[a:b]: (a, b) for a, b in zip(sample.starts, sample.ends, strict=True)}
    return {word: span for word, span in spans.items() if is_scored(word) and word not in known}


def _found(model: Model, sample: Sample) -> _Words:
    words = model.analyze(sample.text).words
    return {w.text: (w.start_char, w.end_char) for w in words if is_scored(w.text)}


def _score(system: str, samples: list[Sample], found: list[_Words], true: list[_Words]) -> _Rows:
    tallies = {"all": MatchCounts(), "frequent": MatchCounts(), "rare": MatchCounts()}
    for sample, words, right in zip(samples, map(set, found), map(set, true), strict=True):
        frequent = {word for word in right | words if sample.text.count(word) >= _FREQUENT}
        tallies["all"].add(words, right)
        tallies["frequent"].add(words & frequent, right & frequent)
        tallies["rare"].add(words - frequent, right - frequent)
    return [
        {"system": system, "words": name}
        | {"precision": percent(each.right, each.found), "recall": percent(each.right, each.true)}
        for name, each in tallies.items()
    ]


def _errors(
    matching: Model, samples: list[Sample], found: list[_Words], true: list[_Words]
) -> dict[str, _Rows]:
    counts = Counter[str]()
    for sample, words, right in zip(samples, found, true, strict=True):
        analysis = matching.analyze(sample.text, Stage.EXTRACTOR)
        counts.update(faults.class_of_false(sample, *words[w]) for w in words.keys() - right)
        counts.update(faults.class_of_missed(analysis, *right[w]) for w in right.keys() - words)

    def rows(classes: tuple[str, ...], among: list[_Words]) -> _Rows:
        total = sum(map(len, among))
        return [
            {"class": c, "words": counts[c], "share": percent(counts[c], total)} for c in classes
        ]

    return {
        "false_words": rows(faults.FALSE_CLASSES, found),
        "missed_words": rows(faults.MISSED_CLASSES, true),
    }
