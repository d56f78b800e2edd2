"""The Analyzer: every step from a string to words, entities and typos, without spaCy."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from spacy_uwd.core import containers
from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Ints
from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.defaults import DEFAULT_PIPELINE
from spacy_uwd.engine.dictionary import DictionaryMethods
from spacy_uwd.engine.fast import FastModel
from spacy_uwd.engine.kinds import name_by_contexts
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.engine.results.alignment import tokens_from_original, words_from_original
from spacy_uwd.engine.results.merged import Merged
from spacy_uwd.engine.results.output_tokens import OutputTokens
from spacy_uwd.engine.results.reader import ONE_STEP_MATCHES, Results, matches_of, restore
from spacy_uwd.engine.results.words import EntitySpan, SearchToken, Subword, Word
from spacy_uwd.engine.results.writer import new_results, write_matches, write_results
from spacy_uwd.engine.search import find_search_tokens
from spacy_uwd.engine.storage.base import StoredBase
from spacy_uwd.engine.storage.bundle import ModelBundle
from spacy_uwd.engine.storage.loading import read_bundle
from spacy_uwd.engine.storage.stages import StoredStage
from spacy_uwd.engine.storage.stored import Stored
from spacy_uwd.engine.subwords import find_subwords, other_characters
from spacy_uwd.entities.constants import ENTITY_LABELS
from spacy_uwd.entities.labels import with_dictionary_entities
from spacy_uwd.lexicon.user import DictionaryMatches
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.stages.segmentation.tokens import Tokens
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.text.normalized import Text, normalize

if TYPE_CHECKING:
    from spacy_uwd.engine.typos import TypoFinder

# The starts and the ends of a text's tokens.
Spans = tuple[Ints, Ints]
# An enum is slow to give its members, and short texts feel that.
_TAGGER, _, _, _VERIFIER = Stage


class _Unstored(NamedTuple):
    model: Model


class Analyzer(DictionaryMethods):
    """Gives the words of a pipeline, but builds no Doc and does not import spaCy.

    `pipeline` is the name of a bundled pipeline, a folder or a package. Without `mode`, it runs in
    the mode that it was saved in. `cut`, `analyze`, `cut_for_search`, `search_tokens`, `to_disk`
    and the dictionary methods are public. The other methods are the steps that our components,
    commands and discovery call.
    """

    def __init__(
        self,
        pipeline: str | Path | ModelBundle | Stored | Model = DEFAULT_PIPELINE,
        *,
        mode: str | None = None,
    ) -> None:
        if isinstance(pipeline, str | Path):
            warn_if_uncompiled()
            pipeline = read_bundle(pipeline, {"tokenizer": {"mode": mode}})
        elif not isinstance(pipeline, ModelBundle | Stored | Model):
            raise InputError(
                f"an Analyzer cannot open a {type(pipeline).__name__}; "
                'name a bundled pipeline, a folder or a package, as in Analyzer("open")'
            )
        # A component of the staged pipeline has only its own stage and those that all share.
        # Training has models that are not stored.
        self.models = _Unstored(pipeline) if isinstance(pipeline, Model) else pipeline

    def cut(self, text: str) -> list[str]:
        """Return the words of a text, without white space."""
        return self.models.model.word_offsets(
            text if type(text) is str else _checked(text)
        ).strings()

    def analyze(self, text: str) -> list[Word]:
        """Return the same words as `cut`, with their offsets and tags."""
        analysis = self.find_words(_checked(text))
        return [w for w in self.merge(analysis).records(analysis.words) if not w.text.isspace()]

    def cut_for_search(self, text: str, characters: bool = False) -> list[str]:
        """Return each word of `cut`, followed by the dictionary words inside it.

        With `characters`, the Chinese characters of each longer word follow too.
        """
        tokens = []
        with self.segmenter.user.lock:
            for word in self.cut(text):
                subwords = self.subwords(word)
                tokens += [word, *(subword.text for subword in subwords)]
                if characters:
                    tokens += other_characters(word, subwords)
        return tokens

    def search_tokens(self, text: str, characters: bool = False) -> list[SearchToken]:
        """Return each word and its parts, folded, with their offsets and positions."""
        with self.segmenter.user.lock:
            words = self.models.model.word_offsets(_checked(text))
            spans = zip(words.starts, words.ends, strict=True)
            return find_search_tokens(words.text, spans, self.subwords, characters)

    def to_disk(self, path: str | Path) -> None:
        """Save the models, settings and dictionary as a pipeline that spaCy can load too.

        The folder must be new, empty or a saved pipeline, whose other files are kept.
        """
        from spacy_uwd.engine.storage.folders import require_replaceable, save_pipeline
        from spacy_uwd.engine.storage.saving import write_bundle

        require_replaceable(Path(path))
        save_pipeline(partial(write_bundle, self.bundle), Path(path))

    @property
    def is_fast(self) -> bool:
        return isinstance(self.models.model, FastModel)

    @property
    def bundle(self) -> ModelBundle:
        assert isinstance(self.models, ModelBundle), "this analyzer has only some stages"
        return self.models

    @property
    def base(self) -> StoredBase:
        if isinstance(self.models, StoredBase):
            return self.models
        assert isinstance(self.models, ModelBundle | StoredStage), "these models are not stored"
        return self.models.base

    @property
    def segmenter(self) -> Segmenter:
        """It has the lexicon's tables and the user's dictionary."""
        return self.models.model.segmenter

    @property
    def model(self) -> Model:
        return self.models.model

    def segment(
        self, text: str, spans: Spans | None = None, matches: DictionaryMatches | None = None
    ) -> Analysis:
        """Cut a text into pieces, or take the given tokens. `matches` replaces the dictionary."""
        return self.models.model.segment(text, spans, matches)

    def run_stage(self, stage: Stage, analysis: Analysis, results: Results) -> None:
        """Run one stage. Its input comes from `results`, which a user may have changed."""
        restore(analysis, stage, results)
        self.models.model.run(analysis, stage, stage)
        write_results(analysis, results, stage, stage)

    def find_words(self, text: str, spans: Spans | None = None) -> Analysis:
        """Segment, tag, detect, extract and verify."""
        model = self.models.model
        return model.run(model.segment(text, spans), _TAGGER, _VERIFIER)

    def find_corpus_words(self, text: str) -> Analysis:
        """As `find_words`, without the document's reranker: a corpus is better evidence."""
        return replace(self.models.model, weighs_repeats=False).analyze(text)

    def word_odds(self, text: Text, start: int, end: int) -> float:
        """The phrase classifier's log-odds that some characters are a word and not a phrase."""
        verifier = self.models.model.verifier
        assert verifier is not None
        return verifier.phrases.log_odds(text.codes, start, end)

    def classify(self, mentions: Iterable[tuple[str, str]]) -> tuple[str, str] | None:
        """The kind and tag of a string, from the spelling and context of each mention."""
        return name_by_contexts(self.models.model, mentions)

    def results(self, analysis: Analysis, length: int) -> Results:
        """What `find_words` found, as plain data. `length` reaches to the end of the last token."""
        results = write_results(analysis, new_results(length))
        write_matches(analysis, results, ONE_STEP_MATCHES)
        return results

    def merge(self, analysis: Analysis) -> OutputTokens:
        """Make each unknown word one token."""
        return OutputTokens(analysis.tokens, Merged(analysis.candidates))

    def subwords(self, word: str, offset: int = 0) -> list[Subword]:
        """The dictionary words inside a word that starts at `offset`."""
        segmenter = self.segmenter
        with segmenter.user.lock:
            return find_subwords(word, offset, segmenter.lexicon, segmenter.user)

    def repeat_tagging(self, text: str, results: Results) -> Tokens:
        """The tagged pieces behind some `results`, even if the dictionary has changed since."""
        analysis = self.segment(text, None, matches_of(results, ONE_STEP_MATCHES))
        return self.model.run(analysis, _TAGGER, _TAGGER).tokens

    def untagged_tokens(self, text: str, spans: Spans) -> Tokens:
        """Take tokens as they are given, and run no model."""
        normalized = normalize(text)
        starts, ends, _ = tokens_from_original(normalized, *spans)
        return Tokens(normalized, self.base.lexicon, None, {}).at(starts, ends)

    def find_entities(
        self, tokens: Tokens, words: list[UnknownWord], matches: DictionaryMatches | None
    ) -> list[EntitySpan]:
        """The people, places and organizations among tagged tokens and their unknown words.

        `matches` has the dictionary's matches, by their offsets in the original text.
        """
        text, words = tokens.text, words_from_original(tokens.text, words)
        if self.segmenter.network is None:
            found = self.base.recognizer.find(tokens, words)
        else:
            from spacy_uwd.engine.accurate import find_entities

            found = find_entities(tokens, words)
        found = [(*text.to_original(start, end), label) for start, end, label in found]
        if matches and (matches.own or matches.suggested):
            found = with_dictionary_entities(found, [*matches.own, *matches.suggested])
        return [EntitySpan(start, end, ENTITY_LABELS[label]) for start, end, label in found]

    def find_typos(self, text: str, results: Results, finder: TypoFinder) -> None:
        """Add the typos to a text's results."""
        finder.find(normalize(text), results, self.segmenter)


def warn_if_uncompiled() -> None:
    if not containers.__file__.endswith(".py"):
        return
    cure = "install a C compiler, then reinstall spacy_uwd with --no-cache-dir"
    if (Path(__file__).parents[2] / "setup.py").is_file():
        cure = "this is its source folder, which `pip install -e .` compiles given a C compiler"
    message = f"spacy_uwd is not compiled, and runs on its slow path; {cure}"
    warnings.warn(message, RuntimeWarning, stacklevel=3)


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"the text is a {type(text).__name__}; pass one string")
    return text
