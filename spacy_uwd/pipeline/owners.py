"""The way from a Doc to its pipeline's dictionary, for attributes that are computed on demand.

A Doc refers only to its vocabulary. So the references are in `vocab.cfg`, which lives as long as
the Doc does, and which spaCy neither saves nor pickles.
"""

from __future__ import annotations

from typing import Any

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.hosts import AnalyzerOwner, Host, owners_of

_HOST, _LATEST = "spacy_uwd.host", "spacy_uwd.latest"


def note_host(vocab: Any, nlp: Host) -> None:
    # spaCy lends the vocabulary to each pipeline that a component is sourced from.
    vocab.cfg.setdefault(_HOST, nlp)


def note_owner(vocab: Any, owner: AnalyzerOwner) -> None:
    """For a part that was unpickled or taken from another pipeline, where no factory ran."""
    vocab.cfg[_LATEST] = owner


def owner_for(vocab: Any) -> AnalyzerOwner:
    """The tokenizer or finder that is in charge of the Docs with this vocabulary."""
    owners = owners_of(vocab.cfg[_HOST]) if _HOST in vocab.cfg else []
    latest: AnalyzerOwner | None = vocab.cfg.get(_LATEST)
    if latest is not None and latest not in owners:
        return latest
    if not owners:
        raise InputError(
            "subwords needs the dictionary of a spacy_uwd pipeline; make the Doc with one, "
            "or read a stored Doc with that pipeline's nlp.vocab"
        )
    return owners[-1]
