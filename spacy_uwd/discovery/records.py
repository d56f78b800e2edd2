"""Entries that users pickled with an earlier release name this module."""

from spacy_uwd.engine.entries import Entry, Verdict

__all__ = ["Entry", "Verdict"]
