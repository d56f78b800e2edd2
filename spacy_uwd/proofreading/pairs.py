"""A user's own corrections, and the strings that are never typos."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.core.storage import State
from spacy_uwd.proofreading.generator import CandidateGenerator
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.text.characters import fold
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.searching import Strings
from spacy_uwd.text.words import check_word

_EVIDENCE = ("your own pair",)


class HouseRules:
    """A user's rules, which match in either script. They are immutable, so indexes stay valid."""

    def __init__(self, pairs: Mapping[str, str], ignored: Iterable[str]) -> None:
        self.pairs = dict(checked_pair(*pair) for pair in pairs.items())
        self.ignored = sorted(set(map(check_word, ignored)))

    def state(self) -> State:
        return {"pairs": [list(pair) for pair in self.pairs.items()], "ignored": self.ignored}

    def __reduce__(self) -> tuple[type[HouseRules], tuple[object, ...]]:
        return HouseRules, (self.pairs, self.ignored)

    def protected(self, text: Text) -> list[tuple[int, int]]:
        """Find the ranges that hold no typo: ignored strings, and the pairs' corrections."""
        return self._protected.spans_in(text)

    def typos_in(
        self, text: Text, edges: Iterable[int], generator: CandidateGenerator
    ) -> Iterator[Typo]:
        """A match must start or end with a word, so that 帐号 is not found in 蚊帐号称."""
        spans = self._wrong.spans_in(text)
        if not spans:
            return
        bounds = set(edges)
        ignored = {at for span in self._ignored.spans_in(text) for at in range(*span)}
        is_traditional = generator.scripts.lean(text.visible) > 0
        script = generator.scripts.traditional if is_traditional else generator.scripts.simplified
        for start, end in spans:
            written = text.visible[start:end]
            right = self.pairs.get(written)
            if right is None:
                meant = fold(self._folded[text.folded[start:end]])
                right = "".join(
                    old if fold(old) == meant[at] else script.spell(meant, at, "", "")
                    for at, old in enumerate(written)
                )
            is_whole = start in bounds or end in bounds
            if right != written and is_whole and ignored.isdisjoint(range(start, end)):
                yield Typo(written, right, start, end, 1.0, _EVIDENCE)

    @cached_property
    def _folded(self) -> dict[str, str]:
        return {fold(wrong): right for wrong, right in self.pairs.items()}

    @cached_property
    def _wrong(self) -> Strings:
        return Strings(self._folded)

    @cached_property
    def _ignored(self) -> Strings:
        return Strings(set(map(fold, self.ignored)))

    @cached_property
    def _protected(self) -> Strings:
        return Strings(set(map(fold, [*self.ignored, *self.pairs.values()])))


def checked_pair(wrong: object, right: object) -> tuple[str, str]:
    wrong, right = check_word(wrong), check_word(right)
    if len(wrong) != len(right) or wrong == right:
        raise InputError(
            f"{excerpt(wrong)} cannot be corrected to {excerpt(right)}; "
            "give two different strings of the same length"
        )
    return wrong, right
