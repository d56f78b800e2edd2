"""Finding our parts in a spaCy pipeline. This reads its public attributes, and needs no spaCy."""

from __future__ import annotations

from typing import Any, Protocol, TypeVar

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.defaults import FAST_MODE
from spacy_uwd.engine.dictionary import DictionaryMethods
from spacy_uwd.engine.settings import refuse_fast_mode
from spacy_uwd.engine.storage.base import StoredBase
from spacy_uwd.engine.storage.bundle import ModelBundle
from spacy_uwd.engine.storage.stages import StoredDetector, StoredExtractor, StoredVerifier

_Stage = TypeVar("_Stage")


class Host(Protocol):
    """A spaCy `Language`."""

    tokenizer: Any

    @property
    def components(self) -> list[tuple[str, Any]]: ...

    @property
    def disabled(self) -> list[str]: ...


class AnalyzerOwner(DictionaryMethods):
    """A tokenizer or a finder. It has an analyzer, and offers that analyzer's dictionary."""

    @property
    def analyzer(self) -> Analyzer:
        raise NotImplementedError

    @property
    def base(self) -> StoredBase:
        return self.analyzer.base


def require_host(nlp: object) -> None:
    if not hasattr(nlp, "tokenizer") or not hasattr(nlp, "components"):
        raise InputError(f"nlp cannot be {nlp!r}; pass a pipeline, as from spacy_uwd.load()")


def owners_of(nlp: Host) -> list[AnalyzerOwner]:
    """Our tokenizer and our finders. The last one is in charge: its results replace the others'.

    Disabled finders come first, so that one is in charge only if nothing else is there.
    """
    require_host(nlp)
    disabled = [part for name, part in nlp.components if name in nlp.disabled]
    enabled = [part for name, part in nlp.components if name not in nlp.disabled]
    return [p for p in (*disabled, nlp.tokenizer, *enabled) if isinstance(p, AnalyzerOwner)]


def owner_of(nlp: Host, needed_by: str = "") -> AnalyzerOwner:
    """The part that is in charge of the pipeline's unknown words."""
    if owners := owners_of(nlp):
        return owners[-1]
    if needed_by:
        raise InputError(
            f"{needed_by} needs our words; add it to a pipeline from spacy_uwd.load(), "
            'or call nlp.add_pipe("uwd_finder") first'
        )
    raise InputError(
        "this pipeline has no part of spacy_uwd; take one from spacy_uwd.load(), "
        'or call nlp.add_pipe("uwd_finder")'
    )


def analyzer_of(nlp: Host | Analyzer | None) -> Analyzer:
    """An analyzer with all stages. In a staged pipeline, each component holds only one."""
    if isinstance(nlp, Analyzer) and nlp.is_fast:
        refuse_fast_mode(FAST_MODE, "unknown words, terms or scores")
    if nlp is None or isinstance(nlp, Analyzer):
        return nlp or Analyzer()
    analyzer, components = owner_of(nlp).analyzer, nlp.components
    if isinstance(analyzer.models, ModelBundle):
        return analyzer

    def find(kind: type[_Stage], name: str) -> _Stage:
        for _, component in components:
            if isinstance(stored := getattr(component, "stored", None), kind):
                return stored
        raise InputError(f"discovery needs {name}; load the pipeline without excluding it")

    bundle = ModelBundle(
        analyzer.base,
        find(StoredDetector, "uwd_detector"),
        find(StoredExtractor, "uwd_extractor"),
        find(StoredVerifier, "uwd_verifier"),
    )
    return Analyzer(bundle)
