"""The `[initialize.before_init]` callback, which trains all stages together."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.util import registry


@registry.callbacks("spacy_uwd.train.v1")  # type: ignore[untyped-decorator]
def make_training_callback(
    corpus: str | None,
    helper: str | None = None,
    lexicon: str | None = None,
    word_lists: dict[str, dict[str, Any]] | None = None,
    settings: dict[str, Any] | None = None,
    fields: list[str] | None = None,
    names: list[list[str]] | None = None,
    entities: list[str] | None = None,
    candidates: str | None = None,
    patterns: str | None = None,
) -> Callable[[Language], Language]:
    def train(nlp: Language) -> Language:
        # Import late: spaCy loads this module for every pipeline, and training needs extra
        # packages.
        from spacy_uwd.training.assembly import train_pipeline
        from spacy_uwd.training.data.extras import read_extras

        own = {"lexicon": {"path": lexicon, "format": "lexicon"}} if lexicon else {}
        extras = read_extras(fields or [], names or [], entities or [], candidates, patterns)
        train_pipeline(nlp, corpus, helper, own | (word_lists or {}), settings or {}, extras)
        # The saved pipeline must load and accept new components without the training files.
        nlp.config["initialize"].update(before_init=None, lookups=None)
        nlp.config["paths"] = dict.fromkeys(nlp.config["paths"])
        return nlp

    return train
