"""Records that users pickled with an earlier release name this module."""

from spacy_uwd.engine.records import Candidate
from spacy_uwd.stages.verification.records import UnknownWord

__all__ = ["Candidate", "UnknownWord"]
