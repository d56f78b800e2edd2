"""Train the lexicons, the tagger, the rule selection and the character CRF.

A `train_` function returns the state to store, and the models trained without each group of folds.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from spacy_uwd.core.storage import State
from spacy_uwd.engine.model import Model
from spacy_uwd.files.reader import read_table
from spacy_uwd.lexicon.rules import Rule
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.tagsets import choose_tagset
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.stages.segmentation.model import CharacterModel
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.stages.tagging.tagger import Tagger
from spacy_uwd.training.data.word_lists import WordList
from spacy_uwd.training.folds import Group, HeldOut, group_of, progress, train_groups
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.trainers.characters import CharacterTrainer
from spacy_uwd.training.trainers.lexicons import FOLDS, Document, LexiconBuilder
from spacy_uwd.training.trainers.rule_selection import select_rules
from spacy_uwd.training.trainers.tagger import TaggerTrainer
from spacy_uwd.training.trainers.unknown_words import extraction_state

# By the group left out, and by whether the model follows the helper corpus's standard.
CharacterModels = Mapping[tuple[Group, bool], CharacterModel]


def build_lexicons(
    documents: list[Document],
    lists: list[WordList],
    surnames: list[str],
    settings: TrainingSettings,
) -> list[Lexicon]:
    """Return the lexicon without each fold, followed by the lexicon of the whole corpus."""
    tags = Counter(tag for each in documents if not each.helper for tag in each.sample.tags)
    tagset = choose_tagset(tags, settings.tagset)
    foreign = read_table("transliteration", settings.transliteration)
    builder = LexiconBuilder(documents, lists, tagset, surnames, foreign, settings.unlisted_from)
    return [Lexicon(builder.build(fold)) for fold in progress([*range(FOLDS), -1], "lexicons")]


def train_tagger(
    documents: list[Document], lexicons: list[Lexicon], settings: TrainingSettings
) -> tuple[State, dict[Group, Tagger]]:
    whole, partial = train_groups("tagger", TaggerTrainer(documents, lexicons, settings).train)
    return whole, {group: Tagger(state, lexicons[-1]) for group, state in partial.items()}


def choose_rules(
    documents: list[Document],
    lexicons: list[Lexicon],
    taggers: Mapping[Group, Tagger],
    rules: list[Rule],
    surnames: list[str],
    settings: TrainingSettings,
) -> State:
    main = [document for document in documents if not document.helper]
    undated = [rule for rule in rules if rule.action != "date"]
    by_dictionary = segmenting_models(main, lexicons, taggers, {}, undated, "unigram")
    views = [by_dictionary.view(document) for document in progress(main, "rule selection")]
    selection = select_rules(views, rules, extraction_state([], lexicons[-1].tagset, surnames))
    lines = [rule.line for rule in rules]
    return {"lines": lines, "selection": selection, "has_model": settings.epochs > 0}


def train_characters(
    documents: list[Document], lexicons: list[Lexicon], settings: TrainingSettings
) -> tuple[State, CharacterModels]:
    if not settings.epochs:
        return {}, {}
    trainer = CharacterTrainer(documents, lexicons, settings)
    whole, partial = train_groups("character model", trainer.train)
    models = {
        (group, helper): CharacterModel(state | {"weights": state[weights]}, lexicons[-1])
        for group, state in partial.items()
        for helper, weights in ((False, "weights"), (True, "helper"))
        if weights in state
    }
    return {name: table for name, table in whole.items() if name != "helper"}, models


def segmenting_models(
    documents: list[Document],
    lexicons: list[Lexicon],
    taggers: Mapping[Group, Tagger],
    characters: CharacterModels,
    rules: list[Rule],
    path_scorer: str,
) -> HeldOut:
    """Return held-out models that only segment and tag, for the folds of the documents."""

    def model(fold: int, helper: bool) -> Model:
        group = group_of(fold)
        crf = characters.get((group, helper))
        segmenter = Segmenter(lexicons[fold], crf, rules, path_scorer, UserDictionary())
        return Model(segmenter, taggers[group])

    keys = dict.fromkeys((document.fold, document.helper) for document in documents)
    return HeldOut({key: model(*key) for key in keys})
