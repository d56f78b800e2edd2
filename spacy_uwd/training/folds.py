"""The models that have not seen a fold, and what they make of its documents."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from tqdm import tqdm

from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.lexicon.user import NO_EDITS
from spacy_uwd.training.trainers.lexicons import FOLDS, Document
from spacy_uwd.training.views import View

Group = tuple[int, ...]
# Each fold has a lexicon of its own. The costlier models leave out two folds at a time.
GROUPS: tuple[Group, ...] = tuple((fold, fold + 1) for fold in range(0, FOLDS, 2))
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class HeldOut:
    """For each fold, and for whether it is the helper corpus's: a model trained without it."""

    models: Mapping[tuple[int, bool], Model]

    def model(self, fold: int, helper: bool = False) -> Model:
        return self.models[fold, helper]

    def with_part(self, name: str, parts: Mapping[Group, Any]) -> HeldOut:
        """`name` is a field of Model, and `parts` has the one trained without each group."""
        return HeldOut(
            {
                (fold, helper): replace(model, **{name: parts[group_of(fold)]})
                for (fold, helper), model in self.models.items()
            }
        )

    def view(self, document: Document) -> View:
        """The document, segmented and tagged."""
        sample, fold, helper = document.sample, document.fold, document.helper
        analysis = self.model(fold, helper).analyze(sample.text, Stage.TAGGER)
        return View(sample, analysis.tokens, fold, helper)

    def run(self, view: View, stage: Stage) -> Analysis:
        """The stages before it must have run. The detector writes its flags to the view."""
        model = replace(self.model(view.fold, view.helper), weighs_repeats=False)
        return model.run(Analysis(view.tokens, NO_EDITS), stage, stage)


def group_of(fold: int) -> Group:
    return next(group for group in GROUPS if fold in group)


def train_groups(name: str, train: Callable[[Group], _Item]) -> tuple[_Item, dict[Group, _Item]]:
    """What `train` gives on the whole corpus, and without each group."""
    results = {group: train(group) for group in progress([*GROUPS, ()], name)}
    return results.pop(()), results


def progress(items: Sequence[_Item], name: str) -> Iterable[_Item]:
    return tqdm(items, f"{name:16}", mininterval=1)
