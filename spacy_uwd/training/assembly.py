"""Train all stages with a pipeline's settings, and install the results in its components."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any

from spacy.language import Language

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.engine.storage.parts import stamped_parts
from spacy_uwd.lexicon.rules import BUNDLED_RULES, read_rules
from spacy_uwd.pipeline.saving import Saved
from spacy_uwd.pipeline.stages import DetectorComponent, ExtractorComponent, StageComponent
from spacy_uwd.pipeline.tokenizer import tokenizer_of
from spacy_uwd.training.data.corpus import read_samples
from spacy_uwd.training.data.extras import Extras
from spacy_uwd.training.data.word_lists import read_word_list
from spacy_uwd.training.settings import StageSettings, TrainingSettings
from spacy_uwd.training.stages import train_stages


def train_pipeline(
    nlp: Language,
    corpus: str | None,
    helper: str | None,
    word_lists: dict[str, dict[str, Any]],
    settings: dict[str, Any],
    extras: Extras,
) -> None:
    if not corpus:
        raise InputError("no corpus is named; pass --paths.train with a segmented corpus")
    for name in settings:
        require_choice(
            "a training setting", name, tuple(field.name for field in fields(TrainingSettings))
        )
    states = train_stages(
        read_samples(corpus),
        read_samples(helper) if helper else [],
        [read_word_list(name, **options) for name, options in word_lists.items()],
        stage_settings_of(nlp),
        TrainingSettings(**settings),
        extras,
    )
    trained = stamped_parts(states)
    tokenizer_of(nlp).stored.install(trained)
    for _, stage in nlp.components:
        if isinstance(stage, StageComponent) and isinstance(stage, Saved):
            stage.stored.install(trained)


def stage_settings_of(nlp: Language) -> StageSettings:
    tokenizer = tokenizer_of(nlp).stored.settings
    stage_settings = StageSettings(
        read_rules(tokenizer.rules or BUNDLED_RULES), tokenizer.path_scorer
    )
    for _, stage in nlp.components:
        if isinstance(stage, DetectorComponent):
            detector = stage.stored.settings
            stage_settings = replace(
                stage_settings, accuracy=detector.accuracy, applicability=detector.applicability
            )
        if isinstance(stage, ExtractorComponent):
            extractor = stage.stored.settings
            stage_settings = replace(
                stage_settings,
                rules=read_rules(extractor.rules) if extractor.rules else stage_settings.rules,
                families=tuple(extractor.sources),
                least_pair_count=extractor.least_pair_count,
            )
    return stage_settings
