"""Find the Chinese words that a dictionary lacks, as a spaCy pipeline."""

from __future__ import annotations

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spacy_uwd.core.errors import InputError
    from spacy_uwd.discovery.mining import confirm, discover
    from spacy_uwd.discovery.scoring.agents import register_agent
    from spacy_uwd.discovery.terms.keywords import keywords
    from spacy_uwd.discovery.terms.ranking import terms
    from spacy_uwd.engine.analyzer import Analyzer
    from spacy_uwd.engine.entries import Entry, Verdict
    from spacy_uwd.engine.results.words import Candidate, Word
    from spacy_uwd.files.documents.repair import repair
    from spacy_uwd.pipeline.adaptation import adapt
    from spacy_uwd.pipeline.extensions import register_extensions
    from spacy_uwd.pipeline.finetuning import finetune
    from spacy_uwd.pipeline.loading import load
    from spacy_uwd.proofreading.typos import Typo
    from spacy_uwd.stages.verification.unknown_word import UnknownWord

__all__ = [
    "Analyzer",
    "Candidate",
    "Entry",
    "InputError",
    "Typo",
    "UnknownWord",
    "Verdict",
    "Word",
    "adapt",
    "confirm",
    "discover",
    "finetune",
    "keywords",
    "load",
    "register_agent",
    "register_extensions",
    "repair",
    "terms",
]

# spaCy imports this package whenever it makes any pipeline, so each name is imported on use.
_MODULES = {
    "Analyzer": "engine.analyzer",
    "Candidate": "engine.results.words",
    "Entry": "engine.entries",
    "InputError": "core.errors",
    "Subword": "engine.results.words",
    "Typo": "proofreading.typos",
    "UnknownWord": "stages.verification.unknown_word",
    "Verdict": "engine.entries",
    "Word": "engine.results.words",
    "adapt": "pipeline.adaptation",
    "confirm": "discovery.mining",
    "discover": "discovery.mining",
    "finetune": "pipeline.finetuning",
    "keywords": "discovery.terms.keywords",
    "load": "pipeline.loading",
    "register_agent": "discovery.scoring.agents",
    "register_extensions": "pipeline.extensions",
    "repair": "files.documents.repair",
    "terms": "discovery.terms.ranking",
}
# Records that users pickled with earlier releases name these modules, and are found here instead.
for _former in ("discovery", "engine", "pipeline", "stages.verification"):
    sys.modules[f"{__name__}.{_former}.records"] = sys.modules[__name__]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'spacy_uwd' has no attribute {name!r}")
    return getattr(import_module(f"spacy_uwd.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
