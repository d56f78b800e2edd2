"""Cross-validation: the models trained without each fold, and their output on that fold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import regex
from tqdm import tqdm

from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.lexicon.user import NO_MATCHES
from spacy_uwd.text.characters import fold as fold_text
from spacy_uwd.training.trainers.lexicons import FOLDS, Document
from spacy_uwd.training.views import View

Group = tuple[int, ...]
# Each fold has its own lexicon. Models that are slower to train leave out two folds at a time.
GROUPS: tuple[Group, ...] = tuple((fold, fold + 1) for fold in range(0, FOLDS, 2))
_Item = TypeVar("_Item")
_CLAUSE = regex.compile(r"\p{Han}+")
_IGNORED = regex.compile(r"[^\p{Han}\n,;:。]+")


@dataclass(frozen=True)
class HeldOut:
    """The models trained without each fold. A key is a fold and whether it is the helper's."""

    models: Mapping[tuple[int, bool], Model]

    def model(self, fold: int, helper: bool = False) -> Model:
        return self.models[fold, helper]

    def with_part(self, name: str, parts: Mapping[Group, Any]) -> HeldOut:
        """Return a copy in which the part `name` of each model is replaced.

        `parts` maps each group of folds to the part that was trained without it.
        """
        return HeldOut(
            {
                (fold, helper): replace(model, **{name: parts[group_of(fold)]})
                for (fold, helper), model in self.models.items()
            }
        )

    def view(self, document: Document) -> View:
        """Segment and tag the document with its held-out model."""
        sample, fold, helper = document.sample, document.fold, document.helper
        analysis = self.model(fold, helper).analyze(sample.text, Stage.TAGGER)
        return View(sample, analysis.tokens, fold, helper)

    def run(self, view: View, stage: Stage) -> Analysis:
        """Run one stage on a view, after the earlier ones.

        The detector writes flags to the view.
        """
        model = replace(self.model(view.fold, view.helper), weighs_repeats=False)
        return model.run(Analysis(view.tokens, NO_MATCHES), stage, stage)


class FoldIndex:
    """Finds the training document that holds a sentence, whatever its script and spacing."""

    def __init__(self, documents: Iterable[Document]) -> None:
        self._documents = {key: each for each in documents for key in _clauses(each.sample.text)}

    def find(self, sentence: str) -> Document | None:
        return self._documents.get(max(_clauses(sentence), key=len, default=""))


def _clauses(text: str) -> list[str]:
    return _CLAUSE.findall(_IGNORED.sub("", fold_text(text)))


def group_of(fold: int) -> Group:
    return next(group for group in GROUPS if fold in group)


def train_groups(name: str, train: Callable[[Group], _Item]) -> tuple[_Item, dict[Group, _Item]]:
    """Call `train` on the whole corpus and without each group of folds, and return the results."""
    results = {group: train(group) for group in progress([*GROUPS, ()], name)}
    return results.pop(()), results


def progress(items: Sequence[_Item], name: str) -> Iterable[_Item]:
    return tqdm(items, f"{name:16}", mininterval=1)
