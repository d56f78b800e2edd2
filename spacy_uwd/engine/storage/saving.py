"""Writing a bundle as a staged spaCy pipeline, without spaCy."""

from __future__ import annotations

import configparser
import json
import shutil
from dataclasses import asdict
from pathlib import Path

from spacy_uwd.core.storage import require_this_release
from spacy_uwd.engine.defaults import FAST_MODE, MODE
from spacy_uwd.engine.storage.bundle import ModelBundle
from spacy_uwd.engine.storage.loading import pipeline_folder

# What spaCy needs besides our models is the same in every staged pipeline, so it is copied.
_TEMPLATE = "open"
_SPACY_META = ("lang", "spacy_version", "pipeline", "components", "disabled", "vectors", "labels")


def write_bundle(bundle: ModelBundle, folder: Path) -> None:
    template = pipeline_folder(_TEMPLATE)
    (folder / "vocab").mkdir(parents=True)
    for path in (template / "vocab").iterdir():
        shutil.copyfile(path, folder / "vocab" / path.name)
    for name, parts in bundle.parts.items():
        parts.to_folder(folder / name)
    _write_config(bundle, template / "config.cfg", folder / "config.cfg")
    staged = json.loads((template / "meta.json").read_bytes())
    meta = {"name": "pipeline", "version": "0.0.0", **json.loads(bundle.meta)}
    meta |= {key: staged[key] for key in _SPACY_META}
    require_this_release(meta)
    (folder / "meta.json").write_text(json.dumps(meta, ensure_ascii=False, indent=2), "utf-8")


def _write_config(bundle: ModelBundle, template: Path, path: Path) -> None:
    config = configparser.RawConfigParser()
    config.optionxform = str  # type: ignore[method-assign, assignment]
    config.read(template, "utf-8")
    # spaCy cannot run the fast mode, so that is never saved.
    mode = MODE if bundle.settings.tokenizer.mode == FAST_MODE else None
    for stage, settings in asdict(bundle.settings.changed({"tokenizer": {"mode": mode}})).items():
        section = config["nlp.tokenizer" if stage == "tokenizer" else f"components.{stage}"]
        for name, value in settings.items():
            # spaCy would read a dollar sign, as in a pattern, as the start of a variable.
            section[name] = json.dumps(value, ensure_ascii=False).replace("$", r"\u0024")
    with path.open("w", encoding="utf-8") as file:
        config.write(file)
