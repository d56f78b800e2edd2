"""Training every stage, in the order that text flows.

A stage learns from what the stages before it make of text that they have not seen: each group
of folds is processed by models trained on the other groups.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
from tqdm import tqdm

from spacy_uwd.core.containers import IntMap, hash_text
from spacy_uwd.core.errors import InputError
from spacy_uwd.core.linear import NO_WEIGHTS, SLOTS, UNIT, spread_weights
from spacy_uwd.core.native import array, as_ints, mix
from spacy_uwd.core.storage import State
from spacy_uwd.detection.detector import Detector, describe_singles
from spacy_uwd.detection.rules import Instances
from spacy_uwd.extraction.extractor import FAMILIES, Extractor
from spacy_uwd.extraction.runs import count_runs
from spacy_uwd.files.reader import read_table
from spacy_uwd.files.samples import Sample
from spacy_uwd.lexicon.rules import Rule, kept_rules
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.tagsets import ROLES, TagSet, choose_tagset
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.segmentation.model import CharacterModel
from spacy_uwd.segmentation.segmenter import Segmenter
from spacy_uwd.segmentation.tokens import SINGLE
from spacy_uwd.tagging.tagger import Tagger
from spacy_uwd.training.characters import CharacterTrainer
from spacy_uwd.training.lexicons import FOLDS, Document, LexiconBuilder, into_folds
from spacy_uwd.training.regression import Regression, fit_weights
from spacy_uwd.training.selection import select_rules
from spacy_uwd.training.settings import Settings
from spacy_uwd.training.tags import TaggerTrainer
from spacy_uwd.training.views import View
from spacy_uwd.training.word_lists import WordList
from spacy_uwd.verification.candidates import Candidates
from spacy_uwd.verification.checks import Mentions
from spacy_uwd.verification.evidence import describe
from spacy_uwd.verification.verifier import pool, source_tables

_GROUPS = [(fold, fold + 1) for fold in range(0, FOLDS, 2)]
# Rules are stored down to this many matches, so that a setting can admit them later.
_LEAST_APPLICABILITY = 3
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Usage:
    """The pipeline's own settings, which the later stages must be trained under."""

    rules: list[Rule]
    path_scorer: str = "characters"
    accuracy: float = 0.98
    applicability: int = 3
    families: tuple[str, ...] = FAMILIES
    least_pair_count: int = 2


@dataclass
class Training:
    """`run` fills `states` with what each stage stores."""

    samples: list[Sample]
    helper_samples: list[Sample]
    lists: list[WordList]
    usage: Usage
    settings: Settings
    states: dict[str, State] = field(default_factory=dict)

    def run(self) -> dict[str, State]:
        if len(self.samples) < FOLDS:
            raise InputError("the corpus is too small to train on; give at least 7,000 characters")
        self.documents = into_folds(self.samples, False) + into_folds(self.helper_samples, True)
        self.surnames = read_table("surnames", self.settings.surnames)
        self._build_lexicons()
        self._train_tagger()
        self._select_rules()
        self._train_character_model()
        self._train_detector()
        self._train_verifier()
        self.states["user"] = UserDictionary().state() | {"loaded": {}}
        return self.states

    def _build_lexicons(self) -> None:
        tags = Counter(tag for sample in self.samples for tag in sample.tags)
        self.tagset = choose_tagset(tags, self.settings.tagset)
        foreign = read_table("transliteration", self.settings.transliteration)
        builder = LexiconBuilder(self.documents, self.lists, self.tagset, self.surnames, foreign)
        self.lexicons = [
            Lexicon(builder.build(f)) for f in _progress([*range(FOLDS), -1], "lexicons")
        ]
        self.states["lexicon"] = self.lexicons[-1].state

    def _train_tagger(self) -> None:
        trainer = TaggerTrainer(self.documents, self.lexicons, self.settings)
        *partial, self.states["tags"] = map(trainer.train, _progress([*_GROUPS, ()], "tagger"))
        self.taggers = [Tagger(state, self.lexicons[-1]) for state in partial]

    def _select_rules(self) -> None:
        undated = [rule for rule in self.usage.rules if rule.action != "date"]
        main = [document for document in self.documents if not document.helper]
        views = list(self._views(_progress(main, "rule selection"), undated, "unigram", {}))
        selection = select_rules(views, self.usage.rules, self._extraction([]))
        has_model, lines = self.settings.epochs > 0, [rule.line for rule in self.usage.rules]
        self.states["rules"] = {"lines": lines, "selection": selection, "has_model": has_model}
        self.rules = kept_rules(self.usage.rules, selection, has_model)

    def _train_character_model(self) -> None:
        models, self.states["characters"] = {}, {}
        if self.settings.epochs:
            trainer = CharacterTrainer(self.documents, self.lexicons, self.settings)
            for group, folds in enumerate(_progress([*_GROUPS, ()], "character model")):
                state = trainer.train(folds)
                helper_state = state | {"weights": state.pop("helper", state["weights"])}
                models[group, False] = CharacterModel(state, self.lexicons[-1])
                models[group, True] = CharacterModel(helper_state, self.lexicons[-1])
            self.states["characters"] = state
        documents = _progress(self.documents, "segmenting")
        self.views = list(self._views(documents, self.rules, self.usage.path_scorer, models))

    def _views(
        self,
        documents: Iterable[Document],
        rules: list[Rule],
        path_scorer: str,
        models: dict[tuple[int, bool], CharacterModel],
    ) -> Iterator[View]:
        segmenters = {}
        for document in documents:
            fold, helper = key = document.fold, document.helper
            if key not in segmenters:
                model = models.get((fold // 2, helper))
                segmenters[key] = Segmenter(
                    self.lexicons[fold], model, rules, path_scorer, UserDictionary()
                )
            tokens = segmenters[key].segment(document.sample.text)
            self.taggers[fold // 2].tag(tokens)
            yield View(document.sample, tokens, fold, helper)

    def _train_detector(self) -> None:
        usage, views = self.usage, self.views
        features = [describe_singles(view.tokens, NO_WEIGHTS) for view in views]
        labels = [~view.right()[array(view.tokens.sorts) == SINGLE] for view in views]
        weights = Regression(features, labels, [view.helper for view in views]).fit(0.1)
        for folds in _progress([*_GROUPS, ()], "detector"):
            seen = ((view.tokens, view.right()) for view in views if view.fold not in folds)
            rules = Instances(seen, []).learn(min(usage.applicability, _LEAST_APPLICABILITY))
            detector = Detector(rules, weights, self.tagset, usage.accuracy, usage.applicability)
            for view in views:
                if view.fold in folds:
                    detector.apply_rules(view.tokens)
        self.states["detector"] = {"rules": rules.state(), "weights": weights}

    def _extraction(self, views: list[View]) -> State:
        long_surnames = IntMap()
        for name in self.surnames:
            long_surnames.put(hash_text(name), len(name) == 2)
        main = [view.sample for view in views if not view.helper]
        return {
            "long_surnames": long_surnames.columns(),
            "after_names": _count_after_names(main, self.tagset).columns(),
            "runs": count_runs((view.tokens, view.true_stops()) for view in views),
        }

    def _train_verifier(self) -> None:
        usage, views = self.usage, sorted(self.views, key=lambda view: view.fold)
        candidates, features = [], []
        for group, folds in enumerate(_progress(_GROUPS, "extractor")):
            state = self._extraction([view for view in views if view.fold not in folds])
            extractor = Extractor(
                state, self.rules, self.tagset, usage.families, usage.least_pair_count
            )
            actions, keys, _ = source_tables(extractor.sources)
            for view in (view for view in views if view.fold in folds):
                found = Candidates(view.tokens, extractor.propose(view.tokens), actions, IntMap())
                candidates.append(found)
                features.append(
                    describe(found, Mentions(found), self.taggers[group], keys, NO_WEIGHTS)
                )
        self.states["extractor"] = self._extraction(views)
        labels = [
            view.true_candidates(found) for view, found in zip(views, candidates, strict=True)
        ]
        regression = Regression(features, labels, [view.helper for view in views])
        strength, pooled, truths = self.settings.verifier_strength, [], []
        for folds in _progress(_GROUPS, "verifier"):
            weights = spread_weights(
                regression.fit(strength, [v.fold not in folds for v in views]), SLOTS
            )
            for at, view in enumerate(views):
                if view.fold in folds and not view.helper:
                    pooled.append(
                        array(pool(candidates[at], features[at].contributions(weights)), 2)
                    )
                    truths.append(labels[at])
        inputs = np.insert(np.concatenate(pooled), 0, 1.0, axis=1)
        calibration = fit_weights(inputs, np.concatenate(truths), 10.0)
        self.states["verifier"] = regression.fit(strength) | {
            "calibration": as_ints(np.rint(UNIT * calibration))
        }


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


def _progress(items: list[_Item], name: str) -> Iterable[_Item]:
    return tqdm(items, f"{name:16}", mininterval=1)
