"""For the optional components, which follow any of the three ways in."""

from __future__ import annotations

from spacy.language import Language
from spacy.tokens import Doc

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.model import Stage
from spacy_uwd.engine.results import Results
from spacy_uwd.pipeline.one_step import OneStep
from spacy_uwd.pipeline.results import require_stage
from spacy_uwd.pipeline.tokenizer import Tokenizer


def way_in(nlp: Language, name: str) -> Tokenizer | OneStep:
    """The last, since its results replace those of any before it."""
    for part in reversed([nlp.tokenizer, *(component for _, component in nlp.components)]):
        if isinstance(part, Tokenizer | OneStep):
            return part
    raise InputError(
        f"{name} needs our words; add it to a pipeline from spacy_uwd.load(), "
        'or call nlp.add_pipe("uwd_finder") first'
    )


def require_words(doc: Doc, results: Results, source: Tokenizer | OneStep, name: str) -> None:
    if "words" not in results:
        if isinstance(source, OneStep):
            raise InputError(
                f"{name} needs a Doc's unknown words; put it after uwd_finder, "
                "or give the pipeline a text and not a Doc"
            )
        require_stage(doc, results, Stage.VERIFIER, name)
