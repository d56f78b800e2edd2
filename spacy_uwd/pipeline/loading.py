"""Loading a pipeline by the name of a bundled one, a folder or a package."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import Any

import spacy
from spacy import util
from spacy.language import Language

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.core.storage import require_this_release
from spacy_uwd.engine.defaults import (
    BUNDLED,
    DEFAULT_PIPELINE,
    DOC_MODES,
    STAGE_FACTORIES,
    STAGED_TOKENIZER,
    WORD_TOKENIZER,
)
from spacy_uwd.engine.settings import refuse_fast_mode
from spacy_uwd.engine.storage.loading import (
    Section,
    enabled_factories,
    names_by_factory,
    pipeline_folder,
    read_config,
    resolved_name,
    stage_settings,
)
from spacy_uwd.engine.storage.spacy_files import require_spacy_files
from spacy_uwd.pipeline.one_step import WordTokenizer


def load(
    name: str | Path = DEFAULT_PIPELINE,
    *,
    one_step: bool = False,
    mode: str | None = None,
    **options: Any,
) -> Language:
    """Load a bundled pipeline or any other. Takes the keywords of `spacy.load`.

    With `one_step`, the tokenizer does the work of all five stages, which is faster. Without
    `mode`, the pipeline runs in the mode that it was saved in.
    """
    if "pipeline" in options.get("config", {}):
        # This is the only way for `spacy.load("spacy_uwd")` to pass a name.
        options["config"] = dict(options["config"])
        configured = options["config"].pop("pipeline")
        if name not in (DEFAULT_PIPELINE, configured):
            raise InputError(f"both {name} and {configured} are named; name one pipeline")
        name = configured
    name = resolved_name(name)
    try:
        return _load(name, one_step, mode, options)
    except InputError:
        raise
    # spaCy's errors for its own files are of many types, and name no file.
    except Exception:
        read_config(pipeline_folder(name))
        require_spacy_files(pipeline_folder(name), every=True)
        raise


def _load(name: str | Path, one_step: bool, mode: str | None, options: dict[str, Any]) -> Language:
    if mode is not None:
        given = util.dict_to_dot(options.get("config", {}), for_overrides=True)
        options["config"] = given | _mode_settings(read_config(pipeline_folder(name)), mode)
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


def _mode_settings(config: Section, mode: str) -> dict[str, str]:
    """Return the overrides that put our tokenizer and our finders into a mode."""
    refuse_fast_mode(mode, "a Doc")
    require_choice("mode", mode, DOC_MODES)
    components = config["components"].items()
    parts = [
        f"components.{name}" for name, each in components if each.get("factory") == "uwd_finder"
    ]
    if config["nlp"]["tokenizer"].get("@tokenizers") in (STAGED_TOKENIZER, WORD_TOKENIZER):
        parts.append("nlp.tokenizer")
    return {f"{part}.mode": mode for part in parts}


def runs_in_one_step(config: Section) -> bool:
    factories = enabled_factories(config)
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
    require_this_release(nlp.meta)
    return nlp


def _as_list(names: Any) -> list[str]:
    return [names] if isinstance(names, str) else list(names)
