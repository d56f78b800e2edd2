"""The tokenizer or finder whose words an optional component reads."""

from __future__ import annotations

from spacy.language import Language
from spacy.tokens import Doc

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.hosts import owner_of
from spacy_uwd.engine.model import Stage
from spacy_uwd.engine.results.reader import Results
from spacy_uwd.pipeline.one_step import OneStep
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.pipeline.user_data import require_stage, results_of


def word_source(nlp: Language, name: str) -> Tokenizer | OneStep:
    source = owner_of(nlp, name)
    assert isinstance(source, Tokenizer | OneStep)
    return source


def results_with_words(doc: Doc, source: Tokenizer | OneStep, name: str) -> Results:
    """A Doc's results, which must have its unknown words."""
    results = results_of(doc)
    if "words" not in results:
        if isinstance(source, OneStep):
            raise InputError(
                f"{name} needs a Doc's unknown words; put it after uwd_finder, "
                "or give the Doc to the whole pipeline"
            )
        require_stage(doc, results, Stage.VERIFIER, name)
    return results
