"""A user's own words, blocked words and protected patterns."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from weakref import WeakSet

import cython
import regex

from spacy_uwd.core.containers import IntMap, hash_text
from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.core.storage import State, require, require_strings
from spacy_uwd.lexicon.origins import BY_HAND, Origins
from spacy_uwd.lexicon.soft_words import Learned, SoftWords
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.characters import fold, fold_all
from spacy_uwd.text.invisible import visible
from spacy_uwd.text.numbers import NUMERALS
from spacy_uwd.text.words import MAX_WORD_LENGTH, check_word

if not cython.compiled:
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.text.constants import Cut
    from spacy_uwd.text.normalized import Text

# Start, end, kind, tag, confidence, and the word's count in the corpus.
LearnedMention = tuple[int, int, str, str, float, int]


class DictionaryMatches(NamedTuple):
    """The user dictionary's matches in one text. A Doc carries them from stage to stage."""

    # The start, end and tag of each match that must be one token.
    own: Sequence[tuple[int, int, str]] = ()
    # The blocked strings that occur, folded.
    blocked: Sequence[str] = ()
    # The start, end and tag of each accepted mention of a suggested word.
    suggested: Sequence[tuple[int, int, str]] = ()
    # The suggested words in the text that the lexicon lacks, folded. None counts as unknown.
    known: Sequence[str] = ()
    # The accepted mentions of learned words.
    learned: Sequence[LearnedMention] = ()


NO_MATCHES = DictionaryMatches()
_NO_HASHES = IntMap(1)


def blocked_hashes(matches: DictionaryMatches) -> IntMap:
    hashes = IntMap(len(matches.blocked)) if matches.blocked else _NO_HASHES
    for word in matches.blocked:
        hashes.put(hash_text(word), 1)
    return hashes


def fence_own(matches: DictionaryMatches, cuts: Ints) -> dict[int, str]:
    """Make each match one token by changing `cuts`. Return the tags by start."""
    user_tags = {}
    for start, end, tag in matches.own:
        _fence(cuts, start, end)
        user_tags[start] = tag
    return user_tags


class UserDictionary:
    """Words are held folded. An edit takes constant time.

    Hold `lock` to read or to edit, so that no thread sees half of an edit.
    """

    def __init__(self) -> None:
        self.lock = threading.RLock()
        _LIVING.add(self)
        self.tags: dict[str, str] = {}
        self.blocked: set[str] = set()
        self.patterns: dict[str, tuple[regex.Pattern[str], str]] = {}
        # For each first character, a bit for each length that an entry has had.
        self._lengths: dict[str, int] = {}
        self._blocked_lengths: dict[str, int] = {}
        # What settings have loaded: each dictionary's digest by its path, and each pattern.
        self.loaded: dict[str, str] = {}
        self.soft_words = SoftWords()
        self.added_from = Origins()
        self.suggested_from = Origins()
        self.blocked_from = Origins()
        # This increases whenever the words change, so that derived data can be cached.
        self.revision = 0

    def add_all(self, entries: Iterable[tuple[str, str]], origin: str = BY_HAND) -> None:
        """Add checked words with their tags; an empty tag leaves the choice to the tagger."""
        pairs = list(entries)
        self.revision += 1
        words = fold_all([word for word, _ in pairs])
        self.added_from.record(origin, zip(words, [(tag, 0) for _, tag in pairs], strict=True))
        for word, (_, tag) in zip(words, pairs, strict=True):
            self.tags[word] = tag
            self._lengths[word[0]] = self._lengths.get(word[0], 0) | _bit(len(word))
            self.blocked.discard(word)
            self.soft_words.learned.pop(word, None)

    def suggest_all(self, entries: Iterable[tuple[str, str, int]], origin: str = BY_HAND) -> None:
        """Suggest checked words with their tags and counts. A word that was added still wins."""
        rows = list(entries)
        self.revision += 1
        words = fold_all([row[0] for row in rows])
        self.suggested_from.record(origin, zip(words, [row[1:] for row in rows], strict=True))
        for word, (_, tag, count) in zip(words, rows, strict=True):
            self.soft_words.suggest(word, tag, count)
            self.blocked.discard(word)

    def learn(self, word: str, learned: Learned) -> None:
        """Learn a folded word, unless the user has added or suggested it."""
        if word not in self.tags and word not in self.soft_words.suggested:
            self.revision += 1
            self.soft_words.learn(word, learned)

    def drop(self, origin: str) -> None:
        """Remove a file's words, except those that also came from elsewhere."""
        self.revision += 1
        for word, given in self.added_from.drop(origin):
            if given is None:
                self.tags.pop(word, None)
            elif word in self.tags:
                self.tags[word] = given[0]
        for word, given in self.suggested_from.drop(origin):
            if given is None:
                self.soft_words.suggested.pop(word, None)
            else:
                self.soft_words.suggest(word, *given)
        self.blocked -= {word for word, given in self.blocked_from.drop(origin) if given is None}

    def block(self, word: str, origin: str = BY_HAND) -> None:
        text = Text(check_word(word))
        if not _can_be_cut(text):
            raise InputError(
                f"{excerpt(word)} cannot be blocked, because it cannot be cut: it is one "
                "character, Latin word or number; filter such tokens instead"
            )
        self._remove(text.folded)
        if text.folded not in self.blocked:
            self.blocked_from.forget(text.folded)
        self.blocked_from.record(origin, [(text.folded, ("", 0))])
        self.blocked.add(text.folded)
        first: str = text.folded[:1]
        self._blocked_lengths[first] = self._blocked_lengths.get(first, 0) | _bit(len(text.visible))

    def protect(self, pattern: str, tag: str) -> None:
        try:
            self.patterns[pattern] = (regex.compile(pattern), tag)
        except (regex.error, TypeError) as error:
            raise InputError(f"{pattern!r} is no regular expression: {error}; mend it") from None

    def forget(self, word_or_pattern: str) -> bool:
        """Undo any edit of a word or pattern. Return whether there was one."""
        word = fold(visible(word_or_pattern).strip())
        if word in self.blocked:
            self.blocked.remove(word)
            return True
        return any([self._remove(word), self.patterns.pop(word_or_pattern, None)])

    def _remove(self, word: str) -> bool:
        self.revision += 1
        self.added_from.forget(word)
        self.suggested_from.forget(word)
        return any([self.tags.pop(word, None) is not None, self.soft_words.forget(word)])

    def matches_nothing(self) -> bool:
        """Whether `matches_in` has nothing to look for."""
        return not (self.tags or self.patterns or self.blocked)

    def matches_in(self, text: Text, cuts: Ints) -> DictionaryMatches:
        """Return the matches in a text. This changes `cuts` as `fence_own` does."""
        own = self._claim(text, cuts) if self.tags or self.patterns else ()
        blocked = self._blocked_in(text.folded) if self.blocked else ()
        return DictionaryMatches(own, blocked) if own or blocked else NO_MATCHES

    def _blocked_in(self, folded: str) -> list[str]:
        found = set()
        at: Int
        for at in range(len(folded)):
            lengths = self._blocked_lengths.get(folded[at])
            while lengths:
                length = lengths.bit_length() - 1
                lengths ^= _bit(length)
                if folded[at : at + length] in self.blocked:
                    found.add(folded[at : at + length])
        return sorted(found)

    def _claim(self, text: Text, cuts: Ints) -> list[tuple[int, int, str]]:
        user_tags = []
        folded: str = text.folded
        taken = bytearray(len(folded))
        for pattern, tag in self.patterns.values():
            for match in pattern.finditer(text.visible):
                start, end = match.span()
                if start < end and not any(taken[start:end]):
                    taken[start:end] = b"\1" * (end - start)
                    user_tags.append((start, end, tag))
                    _fence(cuts, start, end)
        # `cuts` keeps a word from ending inside a protected match. This keeps it from covering one.
        free_until: Int = -1
        at: Int = 0
        while at < len(folded):
            lengths = self._lengths.get(folded[at])
            length: Int = 0
            if lengths and cuts[at] != Cut.NEVER and not taken[at]:
                if free_until < at:
                    free_until = taken.find(1, at) % (len(folded) + 1)
                length = _longest(self.tags, folded, at, free_until, lengths, cuts)
            if length:
                user_tags.append((at, at + length, self.tags[folded[at : at + length]]))
                _fence(cuts, at, at + length)
            at += max(length, 1)
        return user_tags

    def state(self) -> State:
        origins = {
            "added_from": self.added_from.state(),
            "suggested_from": self.suggested_from.state(),
            "blocked_from": self.blocked_from.state(),
        }
        return {
            "words": list(self.tags),
            "tags": list(self.tags.values()),
            "blocked": sorted(self.blocked),
            "patterns": [[pattern, tag] for pattern, (_, tag) in self.patterns.items()],
            "loaded": self.loaded,
            **self.soft_words.state(),
            **{name: state for name, state in origins.items() if state},
        }


_LIVING: WeakSet[UserDictionary] = WeakSet()


def _renew_locks() -> None:
    """A forked process lacks the thread that may have held a lock."""
    for dictionary in _LIVING:
        dictionary.lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_locks)


def restore_dictionary(state: State) -> UserDictionary:
    for strings in (state["words"], state["tags"], state["blocked"], *state["patterns"]):
        require_strings(strings)
    require(all(0 < len(word) <= MAX_WORD_LENGTH for word in state["words"]), "a bad word")
    dictionary = UserDictionary()
    # Format 1 kept a word's invisible characters.
    words = [visible(word) or word for word in state["words"]]
    dictionary.add_all(zip(words, state["tags"], strict=True))
    dictionary.soft_words.restore(state)
    dictionary.suggested_from.record(BY_HAND, dictionary.soft_words.suggested.items())
    dictionary.added_from.restore(state.get("added_from", {}))
    dictionary.suggested_from.restore(state.get("suggested_from", {}))
    for word in state["blocked"]:
        # A word blocked in format 1 may have only one visible character, and cannot be cut.
        if _can_be_cut(Text(visible(word).strip())):
            dictionary.block(word)
    dictionary.blocked_from.restore(state.get("blocked_from", {}))
    for pattern, tag in state["patterns"]:
        dictionary.protect(pattern, tag)
    dictionary.loaded = dict(state["loaded"])
    return dictionary


def _can_be_cut(text: Text) -> bool:
    return any(cut != Cut.NEVER for cut in memoryview(find_cuts(text))[1 : len(text.visible)])


def _bit(length: int) -> int:
    return 1 << length


@cython.cfunc
def _longest(
    words: dict[str, str], folded: str, start: Int, limit: Int, lengths: int, cuts: Ints
) -> Int:
    while lengths:
        length: int = lengths.bit_length() - 1
        lengths ^= _bit(length)
        end: Int = start + length
        fits = end <= limit and cuts[end] != Cut.NEVER and folded[start:end] in words
        if fits and not _inside_numeral(folded, start, end):
            return length
    return 0


@cython.cfunc
def _inside_numeral(folded: str, start: Int, end: Int) -> Flag:
    if folded[start:end].strip(NUMERALS):
        return False
    before = start > 0 and folded[start - 1] in NUMERALS
    return before or (end < len(folded) and folded[end] in NUMERALS)


@cython.cfunc
def _fence(cuts: Ints, start: Int, end: Int) -> Int:
    for at in range(start + 1, end):
        cuts[at] = Cut.NEVER
    cuts[start] = Cut.MUST
    cuts[end] = Cut.MUST
    return 0
