"""What a user's dictionary tells the proofreader: words to leave alone, and to correct toward."""

from __future__ import annotations

from collections.abc import Iterator

from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.proofreading.constants import MOST_MENTIONS
from spacy_uwd.proofreading.survey import Surveyor
from spacy_uwd.proofreading.terms import Terms
from spacy_uwd.text.folded import Text
from spacy_uwd.text.searching import Strings


class OwnWords:
    """A dictionary as it was at one `revision`."""

    def __init__(self, user: UserDictionary, surveyor: Surveyor) -> None:
        self.user, self.revision = user, user.revision
        every = (*user.tags, *user.favoured.suggested, *user.favoured.learned)
        words = [word for word in every if len(word) > 1]
        self._strings = Strings(words)
        # The word lists already speak for an everyday word, by its real count.
        self.terms = Terms({word: MOST_MENTIONS for word in words if not surveyor.is_common(word)})

    def shielded(self, text: Text) -> Iterator[tuple[int, int]]:
        yield from self._strings.spans_in(text)
        for pattern, _ in self.user.patterns.values():
            yield from (match.span() for match in pattern.finditer(text.raw))
