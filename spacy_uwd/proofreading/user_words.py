"""What a user's dictionary tells the proofreader: words to leave alone, and to correct toward."""

from __future__ import annotations

from collections.abc import Iterator

from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.proofreading.constants import MAX_MENTIONS
from spacy_uwd.proofreading.generator import CandidateGenerator
from spacy_uwd.proofreading.terms import Terms
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.searching import Strings


class UserWords:
    """A snapshot of the user's dictionary at one `revision`."""

    def __init__(self, user: UserDictionary, generator: CandidateGenerator) -> None:
        with user.lock:
            self.user, self.revision = user, user.revision
            every = (*user.tags, *user.soft_words.suggested, *user.soft_words.learned)
        words = [word for word in every if len(word) > 1]
        self._strings = Strings(words)
        # An everyday word is not made a term, since the word lists have its real count.
        self.terms = Terms({word: MAX_MENTIONS for word in words if not generator.is_common(word)})

    def protected(self, text: Text) -> Iterator[tuple[int, int]]:
        yield from self._strings.spans_in(text)
        with self.user.lock:
            patterns = list(self.user.patterns.values())
        for pattern, _ in patterns:
            yield from (match.span() for match in pattern.finditer(text.visible))
