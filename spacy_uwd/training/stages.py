"""Train the stages in order, each on the output of the stages before it.

That output must be as it is on unseen text. So each group of folds is processed by models that were
trained on the other groups.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import State
from spacy_uwd.engine.model import Stage
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.files.reader import read_table
from spacy_uwd.lexicon.rules import kept_rules, read_rules
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.training.augmentation.listed_words import augment_with_listed_words
from spacy_uwd.training.augmentation.names import augment_with_names
from spacy_uwd.training.augmentation.organizations import augment_with_organizations
from spacy_uwd.training.augmentation.written_lines import (
    augment_with_written_lines,
    lines_with_people,
    written_entities,
)
from spacy_uwd.training.data.extras import NO_EXTRAS, Extras
from spacy_uwd.training.data.word_lists import WordList, with_counties
from spacy_uwd.training.data.written import Writer
from spacy_uwd.training.folds import HeldOut, progress
from spacy_uwd.training.settings import StageSettings, TrainingSettings
from spacy_uwd.training.trainers.agents import fit_to_folds
from spacy_uwd.training.trainers.constraints import PAIR_RULES_FILE
from spacy_uwd.training.trainers.entities import train_entities
from spacy_uwd.training.trainers.kinds import train_kinds
from spacy_uwd.training.trainers.lexicons import FOLDS, Document, into_folds
from spacy_uwd.training.trainers.reranker_examples import weighted_texts
from spacy_uwd.training.trainers.rerankers import train_rerankers
from spacy_uwd.training.trainers.segmentation import (
    build_lexicons,
    choose_rules,
    segmenting_models,
    train_characters,
    train_tagger,
)
from spacy_uwd.training.trainers.unknown_words import (
    train_detector,
    train_extractor,
    train_verifier,
)
from spacy_uwd.training.unseen import UnseenModels

# Without written lines, the verifier uses one in this many synthetic documents. With more, it
# accepts too much of the news.
_NEWS_STEP = 4


@dataclass(frozen=True)
class Trained:
    """The states to store, the training documents, and the models that have not seen them."""

    states: dict[str, State]
    documents: list[Document]
    held_out: HeldOut


def train_stages(
    samples: list[Sample],
    helper_samples: list[Sample],
    lists: list[WordList],
    stage_settings: StageSettings,
    settings: TrainingSettings,
    extras: Extras = NO_EXTRAS,
) -> dict[str, State]:
    """Train every model of a pipeline, and return the states to store, by name."""
    writer = Writer(extras.names, lists, Path(extras.patterns)) if extras.patterns else None
    trained = train_with_folds(
        samples, helper_samples, lists, stage_settings, settings, extras.names, writer
    )
    if not settings.epochs:
        return trained.states
    texts = weighted_texts(trained.documents, trained.held_out, extras)
    rerankers = train_rerankers(texts, extras.candidates)
    if writer and extras.entities:
        lines = written_entities(trained.documents, writer)
        extras = replace(extras, entities=[*extras.entities, *lines])
    kinds = train_kinds(trained.documents, trained.held_out, lists, extras)
    # The rerankers bring their own agents.
    needs_agents = settings.own_agents and not rerankers
    agents = fit_to_folds(trained.documents, trained.held_out) if needs_agents else {}
    states = with_rerankers(trained.states, rerankers)
    states["verifier"] |= kinds | agents
    if extras.entities:
        unseen = UnseenModels(states, stage_settings, trained.documents, trained.held_out)
        copies = augment_with_organizations(extras.entities, lists)
        extras = replace(extras, entities=[*extras.entities, *copies])
        states["entities"] = train_entities(extras, unseen.lexicon, unseen.unseen_model)
    return states


def with_rerankers(states: dict[str, State], rerankers: State) -> dict[str, State]:
    extractor = states["extractor"] | {"repeats": bool(rerankers)}
    return states | {"extractor": extractor, "verifier": states["verifier"] | rerankers}


def train_with_folds(
    samples: list[Sample],
    helper_samples: list[Sample],
    lists: list[WordList],
    stage_settings: StageSettings,
    settings: TrainingSettings,
    names: Mapping[str, list[str]] = NO_EXTRAS.names,
    writer: Writer | None = None,
) -> Trained:
    """Train the stages from the lexicon to the verifier, with their held-out models."""
    if len(samples) < FOLDS:
        raise InputError("the corpus is too small to train on; give at least 7,000 characters")
    documents = into_folds(samples, False) + into_folds(helper_samples, True)
    surnames = read_table("surnames", settings.surnames)
    with_places = with_counties(lists, names.get("district", ()))
    lexicons = build_lexicons(documents, with_places, surnames, settings)
    tagset = lexicons[-1].tagset
    synthetic = augment_with_names(documents, lexicons[-1], lists, names, surnames, settings)
    tags, taggers = train_tagger(documents + synthetic, lexicons, settings)
    written = stage_settings.rules + (
        read_rules(PAIR_RULES_FILE) if settings.least_precision else []
    )
    chosen = choose_rules(documents, lexicons, taggers, written, surnames, settings)
    rules = kept_rules(written, chosen["selection"], chosen["has_model"])
    listed = augment_with_listed_words(documents, lexicons[-1], lists, settings)
    lines = augment_with_written_lines(documents, lexicons[-1], writer) if writer else []
    characters, crfs = train_characters(documents + synthetic + listed + lines, lexicons, settings)

    held_out = segmenting_models(
        documents, lexicons, taggers, crfs, rules, stage_settings.path_scorer
    )
    views = [held_out.view(document) for document in progress(documents, "segmenting")]
    detector, detectors = train_detector(views, tagset, stage_settings, settings)
    held_out = held_out.with_part("detector", detectors)
    for view in views:
        held_out.run(view, Stage.DETECTOR)
    views = sorted(views, key=lambda view: view.fold)
    extractor, extractors = train_extractor(
        views, tagset, surnames, rules, stage_settings, settings
    )
    held_out = held_out.with_part("extractor", extractors)
    # Written lines are for informal text, in which names are far denser than in any corpus.
    named = synthetic + lines_with_people(documents, writer) if writer else synthetic[::_NEWS_STEP]
    verifier, verifiers = train_verifier(views, named, held_out, stage_settings, settings)

    states = {
        "lexicon": lexicons[-1].state,
        "tags": tags,
        "rules": chosen,
        "characters": characters,
        "detector": detector,
        "extractor": extractor,
        "verifier": verifier,
        "user": UserDictionary().state(),
    }
    return Trained(states, documents, held_out.with_part("verifier", verifiers))
