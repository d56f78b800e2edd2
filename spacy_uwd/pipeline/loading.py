"""Loading a pipeline by the name of a bundled one, a folder or a package."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.text.tables import DATA

BUNDLED = ("ckip", "pku")


def load(name: str | Path = "ckip", **options: Any) -> Language:
    """Load `ckip`, `pku`, or any other pipeline. Takes the keywords of `spacy.load`."""
    if name in BUNDLED:
        return spacy.load(DATA / "pipelines" / name, **options)
    if not (Path(name, "config.cfg").is_file() or spacy.util.is_package(str(name))):
        raise InputError(
            f"there is no pipeline {str(name)!r}; "
            "name ckip, pku, an installed pipeline, or a folder with a config.cfg"
        )
    return spacy.load(name, **options)


def tokenizer_of(nlp: Language) -> Tokenizer:
    if not isinstance(nlp.tokenizer, Tokenizer):
        raise InputError(
            "this pipeline lacks the lexicon of spacy_uwd.Tokenizer.v1; start from ckip or pku "
            "and add your components to that, or name the tokenizer in the config"
        )
    return nlp.tokenizer
