"""Running a pipeline in spaCy, for the commands: it has other components, or is to be saved."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from spacy_uwd.cli.pipelines import CommandPipeline, TextResults
from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.defaults import WORD_TOKENIZER
from spacy_uwd.engine.hosts import owner_of, owners_of
from spacy_uwd.engine.results.annotations import typos_of
from spacy_uwd.engine.results.reader import Results, words_of
from spacy_uwd.engine.results.words import EntitySpan, Word
from spacy_uwd.engine.storage.loading import (
    Section,
    enabled_factories,
    names_by_factory,
    pipeline_folder,
    read_config,
)
from spacy_uwd.engine.typos import TypoFinder
from spacy_uwd.pipeline.loading import load, runs_in_one_step
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.pipeline.user_data import results_of
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.verification.unknown_word import UnknownWord

# spaCy's errors for a component, and for any other function, that nothing has registered.
_UNREGISTERED = re.compile(r"\[E(?:002|893)\].*? (?:for|function) '([^']*)'")


class SpacyPipeline(CommandPipeline):
    def __init__(self, nlp: Language) -> None:
        super().__init__(owner_of(nlp).analyzer)
        self.nlp = self.source = nlp
        self.analyzers = [owner.analyzer for owner in owners_of(nlp)]
        self.max_length = nlp.max_length

    def read(self, text: str) -> TextResults:
        return _DocResults(self.nlp, text)

    def cut(self, text: str) -> list[str]:
        return [token.text for token in self.nlp(text)]

    def with_pieces(self) -> CommandPipeline:
        return self if isinstance(owner_of(self.nlp), Tokenizer) else CommandPipeline(self.analyzer)

    def enable_entities(self) -> None:
        self._enabled("uwd_entities")

    def typo_finder(self) -> TypoFinder:
        """A saved pipeline's proofreader keeps its rules and settings."""
        finder: TypoFinder = self._enabled("uwd_proofreader").finder
        return finder

    def _enabled(self, factory: str) -> Any:
        """The last component of a factory that runs. It is enabled or added if there is none."""
        nlp = self.nlp
        names = [name for name in nlp.component_names if nlp.get_pipe_meta(name).factory == factory]
        if not names:
            return nlp.add_pipe(factory)
        name = ([name for name in names if name not in nlp.disabled] or names)[-1]
        nlp.enable_pipe(name)
        return nlp.get_pipe(name)


class _DocResults:
    def __init__(self, nlp: Language, text: str) -> None:
        self.text = text
        self._nlp = nlp

    @cached_property
    def _unmerged(self) -> Doc:
        return self._nlp(self.text, disable=["uwd_merger"])

    @property
    def results(self) -> Results:
        results: Results = results_of(self._unmerged)
        return results

    def unknown_words(self) -> list[UnknownWord]:
        return words_of(self.results)

    def pieces(self) -> list[Word]:
        return _words_in(self._unmerged)

    def words(self) -> list[Word]:
        return _words_in(self._nlp(self.text))

    def entities(self) -> list[EntitySpan]:
        return [EntitySpan(e.start_char, e.end_char, e.label_) for e in self._nlp(self.text).ents]

    def typos(self, finder: TypoFinder) -> list[Typo]:
        """The pipeline's own proofreader has run that finder."""
        return typos_of(self.results)


def open_in_spacy(
    name: str, threshold: float | None, mode: str | None, *, as_saved: bool
) -> SpacyPipeline:
    """The five stages run in one step if they can, unless `as_saved` is set."""
    config = read_config(pipeline_folder(name))
    changes = {} if threshold is None else {_threshold_setting(config): threshold}
    try:
        nlp = load(
            name, one_step=runs_in_one_step(config) and not as_saved, mode=mode, config=changes
        )
    except InputError:
        raise
    # spaCy raises these for its own files and settings, and for functions that it cannot find.
    except (OSError, ValueError) as error:
        if missing := _UNREGISTERED.search(str(error)):
            raise InputError(
                f"the pipeline {name} needs {missing[1]}, which nothing has "
                "registered; name the Python file that registers it with --code"
            ) from None
        cause = " ".join(str(error).split())[:120]
        raise InputError(
            f"the pipeline {name} cannot be loaded ({type(error).__name__}: {cause}); "
            "mend that cause, or copy the pipeline again"
        ) from None
    return SpacyPipeline(nlp)


def _threshold_setting(config: Section) -> str:
    """That of the part in charge."""
    names = names_by_factory(config)
    if "uwd_finder" not in enabled_factories(config):
        if config["nlp"]["tokenizer"].get("@tokenizers") == WORD_TOKENIZER:
            return "nlp.tokenizer.threshold"
        if "uwd_verifier" in names:
            return f"components.{names['uwd_verifier']}.threshold"
    return f"components.{names.get('uwd_finder')}.threshold"


def _words_in(doc: Doc) -> list[Word]:
    return [Word(t.text, t.idx, t.idx + len(t), t.tag_, t.pos_, t._.is_unknown) for t in doc]
