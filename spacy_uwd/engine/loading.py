"""Finding a pipeline by its name, and reading its models without making a Language."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from spacy import util

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.bundle import STAGES, ModelBundle, assemble, bundle_from_bytes
from spacy_uwd.engine.parts import parts_from_folder
from spacy_uwd.engine.settings import Changes, Settings
from spacy_uwd.pipeline.factories import STAGED_TOKENIZER, WORD_TOKENIZER
from spacy_uwd.text.tables import DATA

BUNDLED = ("ckip", "pku", "open")
MODEL_FILE = "model.bin"
Section = Mapping[str, Any]
_TOKENIZER_SETTINGS = ("path_scorer", "dictionaries", "suggestions", "protected", "rules")


def pipeline_folder(name: str | Path) -> Path:
    if name in (*BUNDLED, "spacy_uwd"):
        return DATA / "pipelines" / (BUNDLED[0] if name == "spacy_uwd" else name)
    folder = Path(name)
    if isinstance(name, str) and name.isidentifier() and util.is_package(name):
        folder = next(util.get_package_path(name).glob("*/config.cfg"), folder / "_").parent
    if not (folder / "config.cfg").is_file():
        raise InputError(
            f"there is no pipeline {str(name)!r}; "
            f"name {', '.join(BUNDLED)}, an installed pipeline, or a folder with a config.cfg"
        )
    return folder


def read_bundle(name: str | Path, changes: Changes) -> ModelBundle:
    """From a saved pipeline of any of the three ways in."""
    folder = pipeline_folder(name)
    config = util.load_config(folder / "config.cfg", interpolate=True)
    tokenizer, names = config["nlp"]["tokenizer"], names_by_factory(config)
    if tokenizer.get("@tokenizers") == WORD_TOKENIZER:
        return read_model_file(folder / "tokenizer", changes_of(tokenizer), changes)
    if tokenizer.get("@tokenizers") == STAGED_TOKENIZER and names.keys() >= STAGES.keys():
        parts = {
            stage: parts_from_folder(folder / names[stage], kind.PARTS, kind.OPTIONAL)
            for stage, kind in STAGES.items()
        }
        own = changes_of({**tokenizer, "components": stage_settings(config)})
        return assemble(parts, Settings().changed(own).changed(changes))
    if "uwd_finder" in names:
        finder = config["components"][names["uwd_finder"]]
        return read_model_file(folder / names["uwd_finder"], changes_of(finder), changes)
    raise InputError(f"{name} lacks spacy_uwd's tokenizer or a stage; name a pipeline with all")


def read_model_file(folder: Path, *changes: Changes) -> ModelBundle:
    data = parts_from_folder(folder, ["model"]).data["model"]
    return bundle_from_bytes(data, str(folder / MODEL_FILE), *changes)


def names_by_factory(config: Section) -> dict[str, str]:
    components = config["components"]
    names = {components[name].get("factory"): name for name in config["nlp"]["pipeline"]}
    return names | {"tokenizer": "tokenizer"}


def stage_settings(config: Section) -> dict[str, dict[str, Any]]:
    """Those of a staged pipeline's components, by their factories."""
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
