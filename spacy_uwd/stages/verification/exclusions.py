"""The strings that cannot be unknown words because of the user's dictionary."""

from __future__ import annotations

from spacy_uwd.core.containers import IntMap, hash_text
from spacy_uwd.lexicon.user import Edits
from spacy_uwd.stages.verification.constants import Reason

_NONE = IntMap(1)


def exclusions(edits: Edits) -> IntMap:
    """Map the hash of each excluded string to its Reason."""
    if not (edits.blocked or edits.known):
        return _NONE
    reasons = IntMap(len(edits.blocked) + len(edits.known))
    for words, reason in ((edits.known, Reason.KNOWN), (edits.blocked, Reason.BLOCKED)):
        for word in words:
            reasons.put(hash_text(word), reason)
    return reasons
