"""The pipeline that `adapt` and `finetune` change, which is never the caller's own."""

from __future__ import annotations

import copy
from typing import TypeVar

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.hosts import Host, analyzer_of

_Host = TypeVar("_Host", bound=Host | Analyzer)


def default_pipeline() -> Host:
    # Changing an Analyzer imports no spaCy.
    from spacy_uwd.pipeline.loading import load

    return load()


def copy_of(nlp: _Host) -> _Host:
    # This names any missing stage, before work starts.
    analyzer_of(nlp)
    try:
        return copy.deepcopy(nlp)
    # Another component may hold anything, and fail in any way.
    except Exception as error:
        raise InputError(
            f"the pipeline cannot be copied ({error}); "
            "remove the component that holds this, and add it to the result again"
        ) from error
