"""Loading a pipeline by the name of a bundled one, a folder or a package."""

from __future__ import annotations

from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

import spacy
from spacy import util
from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.bundle import ModelBundle
from spacy_uwd.engine.dictionary import DictionaryMethods
from spacy_uwd.engine.loading import (
    BUNDLED,
    Section,
    names_by_factory,
    pipeline_folder,
    stage_settings,
)
from spacy_uwd.pipeline.factories import STAGE_FACTORIES, STAGED_TOKENIZER, WORD_TOKENIZER
from spacy_uwd.pipeline.one_step import OneStep, WordTokenizer
from spacy_uwd.pipeline.stages import DetectorComponent, ExtractorComponent, VerifierComponent
from spacy_uwd.pipeline.tokenizer import Tokenizer

_Component = TypeVar("_Component")


def load(name: str | Path = "ckip", *, one_step: bool = False, **options: Any) -> Language:
    """Load a bundled pipeline or any other. Takes the keywords of `spacy.load`.

    With `one_step`, the tokenizer does the work of all five stages, which is faster.
    """
    is_package = name not in BUNDLED and util.is_package(str(name))
    if not one_step:
        return spacy.load(name if is_package else pipeline_folder(name), **options)
    folder = pipeline_folder(name)
    changes = options.pop("config", {})
    overrides = util.dict_to_dot(changes, for_overrides=True)
    config = util.load_config(folder / "config.cfg", overrides=overrides)
    if config["nlp"]["tokenizer"].get("@tokenizers") == WORD_TOKENIZER:
        return load(name, config=changes, **options)
    if not runs_in_one_step(config):
        raise InputError(
            f"{name} cannot run in one step, which needs our tokenizer and our five stages with "
            "nothing between them; load it without one_step"
        )
    if is_package:
        # It may register components of its own.
        import_module(str(name))
    return _load_in_one_step(name, folder, config, options)


def runs_in_one_step(config: Section) -> bool:
    pipeline, disabled = config["nlp"]["pipeline"], config["nlp"].get("disabled", ())
    factories = [config["components"][n].get("factory") for n in pipeline if n not in disabled]
    first = factories.index(STAGE_FACTORIES[0]) if STAGE_FACTORIES[0] in factories else 0
    in_a_row = tuple(factories[first : first + len(STAGE_FACTORIES)]) == STAGE_FACTORIES
    return in_a_row and config["nlp"]["tokenizer"].get("@tokenizers") == STAGED_TOKENIZER


def _load_in_one_step(
    name: str | Path, folder: Path, config: Any, options: dict[str, Any]
) -> Language:
    stages = [names_by_factory(config)[factory] for factory in STAGE_FACTORIES]
    chosen = {key: _as_list(options.get(key, ())) for key in ("disable", "enable", "exclude")}
    for stage in (stage for stage in stages for names in chosen.values() if stage in names):
        raise InputError(f"in one step there is no {stage} to choose; load it without one_step")
    own = {"@tokenizers": WORD_TOKENIZER, "pipeline": str(name)}
    config["nlp"]["tokenizer"].update(own, components=stage_settings(config))
    config["nlp"]["pipeline"] = [each for each in config["nlp"]["pipeline"] if each not in stages]
    for stage in stages:
        del config["components"][stage]
    nlp = util.load_model_from_config(config, meta=util.get_model_meta(folder), **options)
    nlp.from_disk(folder, exclude=["tokenizer", "config", *chosen["exclude"]])
    assert isinstance(nlp.tokenizer, WordTokenizer)
    nlp.tokenizer.initialize()
    return nlp


def _as_list(names: Any) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def in_stages(bundle: ModelBundle) -> Language:
    """A new staged pipeline with these models and settings."""
    settings = asdict(bundle.settings)
    tokenizer = {"@tokenizers": STAGED_TOKENIZER, **settings["tokenizer"]}
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": tokenizer}})
    parts = bundle.parts
    tokenizer_of(nlp).from_bytes(parts["tokenizer"].to_bytes())
    settings["uwd_extractor"]["sources"] = list(settings["uwd_extractor"]["sources"])
    for factory in STAGE_FACTORIES:
        stage: Any = nlp.add_pipe(factory, config=settings.get(factory, {}))
        if factory in parts:
            stage.stored.load(parts[factory])
    return nlp


def tokenizer_of(nlp: Language) -> Tokenizer:
    """The tokenizer that the five stages need."""
    if not isinstance(nlp.tokenizer, Tokenizer):
        raise InputError(
            f"our stages work only after {STAGED_TOKENIZER}; after any other tokenizer, "
            'replace them by nlp.add_pipe("uwd_finder")'
        )
    return nlp.tokenizer


def dictionary_of(nlp: Language) -> DictionaryMethods:
    """Whichever of the three ways in a pipeline has."""
    for part in (nlp.tokenizer, *(component for _, component in nlp.components)):
        if isinstance(part, DictionaryMethods):
            return part
    raise InputError(
        "this pipeline has no part of spacy_uwd; take one from spacy_uwd.load(), "
        'or call nlp.add_pipe("uwd_finder")'
    )


def bundle_of(nlp: Language) -> ModelBundle:
    def find(kind: type[_Component], name: str) -> _Component:
        for _, component in nlp.components:
            if isinstance(component, kind):
                return component
        raise InputError(f"discovery needs {name}; load the pipeline without excluding it")

    owner = dictionary_of(nlp)
    if isinstance(owner, OneStep):
        return owner.bundle
    return ModelBundle(
        owner.base,
        find(DetectorComponent, "uwd_detector").stored,
        find(ExtractorComponent, "uwd_extractor").stored,
        find(VerifierComponent, "uwd_verifier").stored,
    )
