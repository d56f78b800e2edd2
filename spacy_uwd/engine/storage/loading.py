"""Finding a pipeline by its name, and reading its models without making a Language."""

from __future__ import annotations

import configparser
import json
import os
from collections.abc import Mapping
from dataclasses import fields, replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.engine.defaults import (
    BUNDLED,
    DEFAULT_PIPELINE,
    PIPELINE_VARIABLE,
    STAGE_FACTORIES,
    STAGED_TOKENIZER,
    WORD_TOKENIZER,
)
from spacy_uwd.engine.settings import Changes, Settings, TokenizerSettings
from spacy_uwd.engine.storage.bundle import STAGES, ModelBundle, assemble, bundle_from_bytes
from spacy_uwd.engine.storage.parts import parts_from_folder
from spacy_uwd.engine.storage.spacy_files import require_spacy_file
from spacy_uwd.text.tables import DATA

MODEL_FILE = "model.bin"
Section = Mapping[str, Any]
_TOKENIZER_SETTINGS = tuple(field.name for field in fields(TokenizerSettings))
_CALLBACKS = ("before_creation", "after_creation", "after_pipeline_creation")


def resolved_name(name: str | Path) -> str | Path:
    """Return the name of the default pipeline in place of DEFAULT_PIPELINE."""
    if name != DEFAULT_PIPELINE:
        return name
    chosen = os.environ.get(PIPELINE_VARIABLE, "").strip()
    if chosen in ("", DEFAULT_PIPELINE):
        _log_terms_once()
        return BUNDLED[0]
    try:
        pipeline_folder(chosen)
    except InputError as error:
        raise InputError(f"{PIPELINE_VARIABLE} is wrong: {error}") from None
    return chosen


@cache
def _log_terms_once() -> None:
    # A Python warning could be an error in a user's tests. A named pipeline needs no such import.
    import logging

    logging.getLogger("spacy_uwd").warning(
        "spacy_uwd is using its default pipeline, ckip, which is for non-commercial research only; "
        'name a pipeline, as in spacy_uwd.load("open") or --pipeline open, or set %s=open',
        PIPELINE_VARIABLE,
    )


def pipeline_folder(name: str | Path) -> Path:
    name = resolved_name(name)
    if name in BUNDLED:
        return DATA / "pipelines" / name
    folder = Path(name)
    if isinstance(name, str) and (package := _package_folder(name)):
        folder = next(package.glob("*/config.cfg"), folder / "_").parent
    if not (folder / "config.cfg").is_file():
        raise InputError(
            f"there is no pipeline {str(name)!r}; "
            f"name {', '.join(BUNDLED)}, an installed pipeline, or a folder with a config.cfg"
        )
    return folder


def read_config(folder: Path) -> Section:
    path = folder / "config.cfg"
    try:
        config = _plain_config(path) or _any_config(path)
        # Reading these fields checks the sections that are used later.
        names_by_factory(config), config["nlp"]["tokenizer"].get("@tokenizers")
    except (ValueError, LookupError, TypeError, AttributeError, configparser.Error) as error:
        cause = excerpt(" ".join(str(error).split()), 120)
        raise InputError(f"{path} is damaged ({cause}); copy the pipeline again") from None
    return config


def _plain_config(path: Path) -> Section | None:
    """Read the `nlp` and `components` sections, unless they hold more than plain JSON.

    This spares a short program the slow import of confection.
    """
    parser, config = configparser.RawConfigParser(), dict[str, Any]()
    parser.optionxform = str  # type: ignore[method-assign, assignment]
    parser.read_string(path.read_text("utf-8"))
    for name in parser.sections():
        if name.startswith(("nlp", "components")):
            section = config
            for key in name.split("."):
                section = section.setdefault(key, {})
            for key, value in parser[name].items():
                if "$" in value:
                    return None
                try:
                    section[key] = json.loads(value)
                except ValueError:
                    return None
    return config


def _any_config(path: Path) -> Section:
    from confection import Config

    config: Section = Config().from_disk(path)
    return config


def enabled_factories(config: Section) -> list[str]:
    pipeline, disabled = config["nlp"]["pipeline"], config["nlp"].get("disabled", ())
    return [config["components"][name].get("factory") for name in pipeline if name not in disabled]


def runs_without_spacy(config: Section) -> bool:
    """Whether the pipeline has only our stages, so that an Analyzer gives all of its results."""
    stages = {STAGED_TOKENIZER: list(STAGE_FACTORIES), WORD_TOKENIZER: []}
    factories = enabled_factories(config)
    return (
        factories == stages.get(config["nlp"]["tokenizer"].get("@tokenizers"))
        and len(factories) == len(config["nlp"]["pipeline"])
        and not any(map(config["nlp"].get, _CALLBACKS))
    )


def read_bundle(name: str | Path, changes: Changes) -> ModelBundle:
    """Read the models of the part that is in charge: the last finder, or else the tokenizer."""
    folder = pipeline_folder(name)
    bundle, meta = _read_models(name, folder, changes), folder / "meta.json"
    if not meta.is_file():
        return bundle
    require_spacy_file(meta)
    return replace(bundle, meta=meta.read_bytes())


def _read_models(name: str | Path, folder: Path, changes: Changes) -> ModelBundle:
    config = read_config(folder)
    tokenizer, names = config["nlp"]["tokenizer"], names_by_factory(config)
    is_ours = tokenizer.get("@tokenizers") == WORD_TOKENIZER or names.keys() >= STAGES.keys()
    if "uwd_finder" in (enabled_factories(config) if is_ours else names):
        finder = config["components"][names["uwd_finder"]]
        return read_model_file(folder / names["uwd_finder"], changes_of(finder), changes)
    if tokenizer.get("@tokenizers") == WORD_TOKENIZER:
        return read_model_file(folder / "tokenizer", changes_of(tokenizer), changes)
    if tokenizer.get("@tokenizers") == STAGED_TOKENIZER and names.keys() >= STAGES.keys():
        parts = {
            stage: parts_from_folder(folder / names[stage], kind.PARTS, kind.OPTIONAL)
            for stage, kind in STAGES.items()
        }
        own = changes_of({**tokenizer, "components": stage_settings(config)})
        return assemble(parts, Settings().changed(own).changed(changes))
    raise InputError(f"{name} lacks spacy_uwd's tokenizer or a stage; name a pipeline with all")


def read_model_file(folder: Path, *changes: Changes) -> ModelBundle:
    data = parts_from_folder(folder, ["model"]).data["model"]
    return bundle_from_bytes(data, str(folder / MODEL_FILE), *changes)


def names_by_factory(config: Section) -> dict[str, str]:
    """The name of each factory's last component. An enabled one goes before a disabled one."""
    disabled = config["nlp"].get("disabled", ())
    ordered = sorted(config["nlp"]["pipeline"], key=lambda name: name not in disabled)
    names = {config["components"][name].get("factory"): name for name in ordered}
    return names | {"tokenizer": "tokenizer"}


def stage_settings(config: Section) -> dict[str, dict[str, Any]]:
    """The settings of a staged pipeline's components, by their factories."""
    return {
        factory: {key: v for key, v in config["components"][name].items() if key != "factory"}
        for factory, name in names_by_factory(config).items()
        if factory in STAGES and factory != "tokenizer"
    }


def changes_of(section: Section) -> Changes:
    """What the config of a one-step tokenizer or a finder sets."""
    changes = dict(section.get("components") or {})
    changes["tokenizer"] = {name: section.get(name) for name in _TOKENIZER_SETTINGS}
    if section.get("threshold") is not None:
        verifier = changes.get("uwd_verifier", {})
        changes["uwd_verifier"] = {**verifier, "threshold": section["threshold"]}
    return changes


def _package_folder(name: str) -> Path | None:
    """Find an installed package without importing it, since that would import spaCy."""
    from importlib.metadata import Distribution

    if not name.isidentifier() or not any(Distribution.discover(name=name)):
        return None
    spec = find_spec(name.lower())
    return Path(spec.origin).parent if spec and spec.origin else None
