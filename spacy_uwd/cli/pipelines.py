"""The pipeline that a command runs. Only one with other components needs spaCy."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from spacy_uwd.engine.analyzer import Analyzer, warn_if_uncompiled
from spacy_uwd.engine.defaults import FAST_MODE
from spacy_uwd.engine.document import AnalyzedText
from spacy_uwd.engine.hosts import Host
from spacy_uwd.engine.results.reader import Results
from spacy_uwd.engine.results.words import EntitySpan, Word
from spacy_uwd.engine.storage.loading import (
    changes_of,
    pipeline_folder,
    read_bundle,
    read_config,
    runs_without_spacy,
)
from spacy_uwd.engine.storage.spacy_files import require_spacy_files
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.verification.unknown_word import UnknownWord

if TYPE_CHECKING:
    from spacy_uwd.engine.typos import TypoFinder

# spaCy's default, so that a long text is cut into the same passages with and without spaCy.
_MAX_LENGTH = 1_000_000


class TextResults(Protocol):
    """What the commands read of one text. `AnalyzedText` describes each member."""

    text: str

    @property
    def results(self) -> Results: ...

    def unknown_words(self) -> list[UnknownWord]: ...

    def pieces(self) -> list[Word]: ...

    def words(self) -> list[Word]: ...

    def entities(self) -> list[EntitySpan]: ...

    def typos(self, finder: TypoFinder) -> list[Typo]: ...


class CommandPipeline:
    """Runs an Analyzer alone."""

    max_length = _MAX_LENGTH

    def __init__(self, analyzer: Analyzer) -> None:
        self.analyzer = analyzer
        # What discovery takes its models from.
        self.source: Host | Analyzer = analyzer
        # All that need the user's words.
        self.analyzers: Sequence[Analyzer] = [analyzer]

    def read(self, text: str) -> TextResults:
        return AnalyzedText(self.analyzer, text)

    def cut(self, text: str) -> list[str]:
        """The words, and the white space."""
        return self.analyzer.model.word_offsets(text).strings_and_spaces()

    def with_pieces(self) -> CommandPipeline:
        """A pipeline that can show the pieces of unknown words."""
        return self

    def enable_entities(self) -> None:
        """Call this before reading a text whose entities are needed."""

    def typo_finder(self) -> TypoFinder:
        """Call this before reading a text whose typos are needed."""
        # The other commands start without the proofreader's modules.
        from spacy_uwd.engine.typos import TypoFinder

        return TypoFinder()


def open_analyzer(name: str, threshold: float | None, mode: str | None) -> CommandPipeline | None:
    """Return None if the pipeline needs spaCy."""
    folder = pipeline_folder(name)
    # Only spaCy reads these files, but the user should learn of a broken copy at once.
    require_spacy_files(folder)
    if mode != FAST_MODE and not runs_without_spacy(read_config(folder)):
        return None
    warn_if_uncompiled()
    return CommandPipeline(
        Analyzer(read_bundle(name, changes_of({"threshold": threshold, "mode": mode})))
    )
