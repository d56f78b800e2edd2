"""The strings that cannot be unknown words because of the user's dictionary."""

from __future__ import annotations

from spacy_uwd.core.containers import IntMap, hash_text
from spacy_uwd.lexicon.user import DictionaryMatches
from spacy_uwd.stages.verification.constants import Reason

_NONE = IntMap(1)


def exclusions(matches: DictionaryMatches) -> IntMap:
    """Map the hash of each excluded string to its Reason."""
    if not (matches.blocked or matches.known):
        return _NONE
    reasons = IntMap(len(matches.blocked) + len(matches.known))
    for words, reason in ((matches.known, Reason.KNOWN), (matches.blocked, Reason.BLOCKED)):
        for word in words:
            reasons.put(hash_text(word), reason)
    return reasons
