"""Train the detector, the extractor and the verifier.

A `train_` function returns the state to store, and the models trained without each group of folds.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from spacy_uwd.core.containers import IntMap, hash_text
from spacy_uwd.core.linear import NO_WEIGHTS, SLOTS, UNIT, Features, spread_weights
from spacy_uwd.core.native import Array, Ints, array, as_ints, mix
from spacy_uwd.core.storage import State
from spacy_uwd.engine.model import Stage
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.lexicon.rules import Rule
from spacy_uwd.lexicon.tagsets import ROLES, TagSet
from spacy_uwd.stages.detection.detector import DETECTOR_FEATURES, Detector, describe_singles
from spacy_uwd.stages.detection.rules import Instances, RuleSet
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.extraction.runs import count_runs
from spacy_uwd.stages.segmentation.constants import TokenType
from spacy_uwd.stages.verification.candidates import Candidates
from spacy_uwd.stages.verification.checks import Mentions
from spacy_uwd.stages.verification.features import VERIFIER_FEATURES, describe
from spacy_uwd.stages.verification.verifier import Verifier, pool, source_tables
from spacy_uwd.training.folds import GROUPS, Group, HeldOut, progress, train_groups
from spacy_uwd.training.settings import StageSettings, TrainingSettings
from spacy_uwd.training.trainers.constraints import constrain_rules
from spacy_uwd.training.trainers.lexicons import Document
from spacy_uwd.training.trainers.regression import Regression, fit_weights
from spacy_uwd.training.trainers.run_weights import DEFAULT_RUN_WEIGHTS, fit_run_weights
from spacy_uwd.training.views import View

# Rules are stored down to this many matches, so that a setting can admit them later.
_MIN_APPLICABILITY = 3


@dataclass(frozen=True)
class _VerifierExample:
    """A view's candidates, with their features and gold labels."""

    view: View
    candidates: Candidates
    features: Features
    labels: Array


def train_detector(
    views: list[View], tagset: TagSet, stage_settings: StageSettings, settings: TrainingSettings
) -> tuple[State, dict[Group, Detector]]:
    """Train the detector. Only its rules are held out: no later stage uses its probabilities."""
    features = [
        describe_singles(view.tokens, DETECTOR_FEATURES.full_mask, NO_WEIGHTS) for view in views
    ]
    labels = [~view.right()[array(view.tokens.types) == TokenType.SINGLE] for view in views]
    weights = Regression(features, labels, [view.helper for view in views]).fit(0.1)
    weights |= DETECTOR_FEATURES.state()

    def learn(group: Group) -> RuleSet:
        # Skip the helper corpus, whose standard differs on which characters stand alone.
        seen = ((v.tokens, v.right()) for v in views if not v.helper and v.fold not in group)
        min_matches = min(stage_settings.applicability, _MIN_APPLICABILITY)
        return Instances(seen, []).learn(min_matches, settings.sure_bands)

    whole, partial = train_groups("detector", learn)
    return {"rules": whole.state(), "weights": weights}, {
        group: Detector(
            rules, weights, tagset, stage_settings.accuracy, stage_settings.applicability
        )
        for group, rules in partial.items()
    }


def train_extractor(
    views: list[View],
    tagset: TagSet,
    surnames: list[str],
    rules: list[Rule],
    stage_settings: StageSettings,
    settings: TrainingSettings,
) -> tuple[State, dict[Group, Extractor]]:
    def count(group: Group) -> State:
        return extraction_state([v for v in views if v.fold not in group], tagset, surnames)

    def extractors() -> dict[Group, Extractor]:
        limits = stage_settings.families, stage_settings.least_pair_count
        return {
            g: Extractor(partial[g] | {"repeats": True}, rules, tagset, *limits) for g in GROUPS
        }

    whole, partial = train_groups("extractor", count)
    states = {(): whole, **partial}
    # With a CRF, the run model is only one feature of many, so fitting it gains nothing.
    weights = DEFAULT_RUN_WEIGHTS
    if views[0].tokens.crf is None:
        weights = fit_run_weights(views, {group: state["runs"] for group, state in partial.items()})
    for state in states.values():
        state["runs"] |= weights
    if settings.least_precision:
        main = [view for view in views if not view.helper]
        for group, found in constrain_rules(main, extractors(), settings.least_precision).items():
            states[group]["constraints"] = found
    return whole, extractors()


def extraction_state(views: list[View], tagset: TagSet, surnames: list[str]) -> State:
    long_surnames = IntMap()
    for name in surnames:
        long_surnames.put(hash_text(name), len(name) == 2)
    main = [view.sample for view in views if not view.helper]
    return {
        "long_surnames": long_surnames.columns(),
        "after_names": _count_after_names(main, tagset).columns(),
        "runs": count_runs((view.tokens, view.true_stops()) for view in views),
    }


def train_verifier(
    real: list[View],
    synthetic: list[Document],
    held_out: HeldOut,
    stage_settings: StageSettings,
    settings: TrainingSettings,
) -> tuple[State, dict[Group, Verifier]]:
    """Train the verifiers. They share one calibration, fitted on held-out scores of real text."""
    views = real + [_detected(document, held_out) for document in synthetic]
    examples = [_example(view, held_out) for view in progress(views, "candidates")]
    regression = Regression(
        [example.features for example in examples],
        [example.labels for example in examples],
        [v.helper for v in views],
    )

    def fit(group: Group) -> State:
        return regression.fit(settings.verifier_strength, [v.fold not in group for v in views])

    whole, partial = train_groups("verifier", fit)
    shared = VERIFIER_FEATURES.state() | {"calibration": _calibrate(examples[: len(real)], partial)}
    return whole | shared, {
        group: Verifier(
            state | shared, held_out.model(group[0]).tagger, stage_settings.threshold, "model"
        )
        for group, state in partial.items()
    }


def _detected(document: Document, held_out: HeldOut) -> View:
    view = held_out.view(document)
    held_out.run(view, Stage.DETECTOR)
    return view


def _example(view: View, held_out: HeldOut) -> _VerifierExample:
    analysis = held_out.run(view, Stage.EXTRACTOR)
    actions, keys, _ = source_tables(analysis.sources)
    found = Candidates(analysis.tokens, analysis.proposals).screened(actions, IntMap())
    tagger = held_out.model(view.fold, view.helper).tagger
    features = describe(
        found, Mentions(found), tagger, keys, VERIFIER_FEATURES.full_mask, NO_WEIGHTS
    )
    return _VerifierExample(view, found, features, view.true_candidates(found))


def _calibrate(examples: list[_VerifierExample], partial: dict[Group, State]) -> Ints:
    pooled, truths = [], []
    for group in GROUPS:
        weights = spread_weights(partial[group], SLOTS)
        for example in examples:
            if example.view.fold in group and not example.view.helper:
                pooled.append(
                    array(pool(example.candidates, example.features.contributions(weights)), 2)
                )
                truths.append(example.labels)
    inputs = np.insert(np.concatenate(pooled), 0, 1.0, axis=1)
    return as_ints(np.rint(UNIT * fit_weights(inputs, np.concatenate(truths), 10.0)))


def _count_after_names(samples: list[Sample], tagset: TagSet) -> IntMap:
    counts = IntMap()
    personal = {name for name, tag in tagset.ids.items() if tagset.roles[tag] & ROLES["person"]}
    for sample in samples:
        words = [*sample.folded_words(), "", ""]
        for at in (at for at, tag in enumerate(sample.tags) if tag in personal):
            first, second = (hash_text(word.strip()) for word in words[at + 1 : at + 3])
            counts.add(first, 1)
            counts.add(mix(first, second), 1)
    return counts
