"""Building the lexicon of a whole corpus, and of the corpus without each of its folds.

A lexicon made from all of a corpus leaves no unknown word to learn from, so each fold is
processed with the lexicon of the other nine.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import regex

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.lexicon.constants import (
    BAND_BITS,
    CORPUS_LIST,
    COST_UNIT,
    HELPER_LIST,
    LENGTH_CLASSES,
    LIST_ENTRY_BITS,
    MAX_AFFINITY,
    MAX_HINT,
    MAX_LISTS,
    MAX_NODES,
    MAX_TAGS,
    MAX_WORD_LENGTH,
    PREFIX_SHIFT,
    RAREST_COST,
    SUFFIX_SHIFT,
    Mark,
)
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.text.numbers import is_number
from spacy_uwd.training.data.word_lists import NAME_HINTS, WordList

FOLDS = 10
_CHINESE = regex.compile(r"[a-z]{0,2}\p{Han}[\p{Han}·]*[a-z]{0,2}")
# A word of the helper corpus may join the lexicon if it occurs this often.
_HELPER_KNOWN_FROM = 5
# A listed name joins the lexicon if its counts in the lists sum to this. Rarer names only give
# features, so they are still reported as unknown words.
_NAME_KNOWN_FROM = 100
# A word that is in every list stays known if the corpus splits it at most this often.
_TOLERATED_SPLITS = 5
# Added to every word's count.
_SMOOTHING = 0.3
# The total weight of the helper corpus, relative to the main corpus.
_HELPER_SHARE = 0.3
_MAX_COUNT = 1 << 30


@dataclass
class Document:
    sample: Sample
    fold: int
    helper: bool
    # Synthetic text that is much denser in unknown words than real text. Like a helper corpus, it
    # gets its own correction to each weight, so that the model does not join too much.
    skewed: bool = False


class _WordColumns(NamedTuple):
    """Columns with a value for each running word of a corpus."""

    folds: Array
    entries: Array
    tags: Array
    lengths_before: Array
    tags_before: Array

    def without(self, fold: int) -> _WordColumns:
        kept = self.folds != fold
        return _WordColumns(*(column[kept] for column in self))


def into_folds(samples: list[Sample], helper: bool) -> list[Document]:
    """Assign the samples to folds. Folds are contiguous, so an article's names stay in one."""
    return [Document(s, at * FOLDS // len(samples), helper) for at, s in enumerate(samples)]


class LexiconBuilder:
    def __init__(
        self,
        documents: list[Document],
        lists: list[WordList],
        tagset: TagSet,
        surnames: list[str],
        transliterating: list[str],
        unlisted_from: int = 1,
    ) -> None:
        self.unlisted_from = unlisted_from
        self.tagset = tagset
        self.lists = lists
        self.has_helper = any(document.helper for document in documents)
        self.names = ["corpus", *["helper"] * self.has_helper, *(each.name for each in lists)]
        if len(self.names) > MAX_LISTS:
            room = MAX_LISTS - 1 - self.has_helper
            raise InputError(f"there are too many word lists; keep {room}")
        texts = [(document, document.sample.folded_words()) for document in documents]
        listed = {word for each in lists for word in each.counts}
        frequency = Counter(word for _, words in texts for word in words)
        seen = {word for word, count in frequency.items() if count >= unlisted_from}
        characters = {*"".join(frequency), *"".join(surnames), *transliterating, " ", "0", "a"}
        self.nodes = _number_nodes(filter(_is_entry, listed | seen | characters))
        if len(self.nodes) >= MAX_NODES:
            raise InputError("the word lists are too large together; keep under four million words")
        self.trie = _trie(self.nodes)
        self.lengths = np.array([len(word) for word in self.nodes])
        self.is_word = np.array([bool(_CHINESE.fullmatch(word)) for word in self.nodes])
        self.marks = self._marks(surnames, transliterating)
        self.entries_by_list = self._entries_by_list()
        self.main = self._table([text for text in texts if not text[0].helper], tagset.ids)
        helper_texts = [text for text in texts if text[0].helper]
        helper_tags = Counter(tag for document, _ in helper_texts for tag in document.sample.tags)
        self.helper = self._table(helper_texts, _rank(helper_tags))
        self.vouched = self._mask(word for each in lists for word in each.vouched)
        frequent = Counter(word for _, words in helper_texts for word in words)
        self.helper_words = self._mask(self._without_phrases(set(frequent), surnames, {}))
        everyday = {
            word
            for each in lists
            for word in self._without_phrases(each.everyday, surnames, each.hints)
            if not self._is_rare_name(word)
        }
        everyday.update(word for each in lists for word in each.household & each.everyday)
        self.everyday = self._mask(everyday)
        shared = [each for each in lists if not each.vouched]
        self.agreed = self._mask(
            word
            for word in everyday
            if len(word) <= 4 and len(shared) > 2 and all(word in each.counts for each in shared)
        )
        self.splits = self._splits([text for text in texts if not text[0].helper])

    def build(self, without_fold: int = -1) -> State:
        size, tags = len(self.nodes), len(self.tagset.names)
        main, helper = self.main.without(without_fold), self.helper.without(without_fold)
        counts = np.bincount(main.entries, minlength=size)
        is_doubtful = (
            (counts < self.unlisted_from) & (self.entries_by_list == 0) & (self.lengths > 1)
        )
        main = main._replace(entries=np.where(is_doubtful[main.entries], 0, main.entries))
        counts[is_doubtful] = 0
        tag_table = _tag_table(main.entries, main.tags, size)
        hints = _hints_by_tag(self.main.tags)[_top_tags(tag_table, size)]
        list_entries = self.entries_by_list | _list_entries(counts, hints, CORPUS_LIST)
        helper_counts = np.bincount(helper.entries, minlength=size)
        if self.has_helper:
            hints = _top_tags(_tag_table(helper.entries, helper.tags, size), size)
            list_entries |= _list_entries(helper_counts, hints, HELPER_LIST)
        list_entries[0] = 0
        split_folds, split_entries = self.splits
        splits = np.bincount(split_entries[split_folds != without_fold], minlength=size)
        everyday = self.everyday | (self.helper_words & (helper_counts >= _HELPER_KNOWN_FROM))
        listed = (everyday & (splits == 0)) | (self.agreed & (splits <= _TOLERATED_SPLITS))
        known = self.is_word & ((counts > 0) | self.vouched | listed)
        borrowed = helper_counts * _HELPER_SHARE * len(main.entries) / max(len(helper.entries), 1)
        weights = counts + _SMOOTHING + borrowed
        costs = np.clip(-COST_UNIT * np.log(weights / weights[known].sum()), 1, RAREST_COST)
        after_length = LENGTH_CLASSES * main.entries + main.lengths_before
        tag_pairs = main.tags_before * tags + main.tags
        keys, values = np.unique(after_length[main.entries > 0], return_counts=True)
        return {
            **self.trie,
            **tag_table,
            "tagset": self.tagset.state(),
            "lists": self.names,
            "facts": as_ints(list_entries),
            "costs": as_packed(costs * known),
            "marks": self.marks,
            "tag_pairs": as_ints(np.bincount(tag_pairs, minlength=tags * tags)),
            "after_length": {"keys": as_ints(keys), "values": as_ints(values)},
        }

    def _table(
        self, texts: list[tuple[Document, list[str]]], tag_ids: dict[str, int]
    ) -> _WordColumns:
        folds = np.repeat([d.fold for d, _ in texts], [len(words) for _, words in texts])
        entries = np.array([self.nodes.get(w, 0) for _, words in texts for w in words], np.int64)
        tags = np.array([tag_ids.get(tag, 0) for d, _ in texts for tag in d.sample.tags])
        lengths = np.minimum(self.lengths[entries], LENGTH_CLASSES - 1) * self.is_word[entries]
        return _WordColumns(
            *np.array([folds, entries, tags, np.roll(lengths, 1), np.roll(tags, 1)], np.int64)
        )

    def _splits(self, texts: list[tuple[Document, list[str]]]) -> Array:
        """Return the fold and entry of each listed string that the corpus writes as two words."""
        pairs = ((d.fold, self.nodes.get(a + b)) for d, words in texts for a, b in pairwise(words))
        return np.array([pair for pair in pairs if pair[1]], np.int64).reshape(-1, 2).T

    def _is_rare_name(self, word: str) -> bool:
        if any(word in each.household for each in self.lists):
            return False
        is_name = any(each.hints.get(word) in NAME_HINTS for each in self.lists)
        return is_name and sum(each.counts[word] for each in self.lists) < _NAME_KNOWN_FROM

    def _mask(self, words: Iterable[str]) -> Array:
        mask = np.zeros(len(self.nodes), bool)
        mask[[self.nodes.get(word, 0) for word in words]] = True
        return mask

    def _without_phrases(
        self, words: set[str], surnames: list[str], hints: dict[str, str]
    ) -> Iterable[str]:
        """Yield the words that are not phrases, numbers or likely personal names."""
        family_names = set(surnames)
        for word in words:
            hint = hints.get(word)
            if len(word) < 2 or is_number(word):
                continue
            if len(word) == 3 and word[0] in family_names and word[:2] not in words:
                usable = hint in (*NAME_HINTS, "noun", "verb", "other") or word[1:] in words
            elif len(word) > 3 and hint != "idiom":
                split_points = range(2, len(word) - 1)
                usable = not any(word[:at] in words and word[at:] in words for at in split_points)
                usable &= len(word) == 4 or hint in NAME_HINTS
            else:
                usable = True
            if usable:
                yield word

    def _entries_by_list(self) -> Array:
        list_entries = np.zeros(len(self.nodes), np.int64)
        household = {word for each in self.lists for word in each.household}
        for number, each in enumerate(self.lists, 1 + self.has_helper):
            # Give recent words a count: the models rely on counts, and old lists lack them.
            is_counted = not (each.household or each.vouched)
            listed = each.counts | Counter(dict.fromkeys(household, _NAME_KNOWN_FROM * is_counted))
            entries = [self.nodes.get(word, 0) for word in listed]
            ranks = _rank(Counter(each.hints.values()))
            hints = [ranks.get(each.hints.get(word, ""), 0) for word in listed]
            counts = np.array([min(count, _MAX_COUNT) for count in listed.values()], np.int64)
            list_entries[entries] |= _list_entries(counts, np.array(hints, np.int64), number)
        return list_entries

    def _marks(self, surnames: list[str], transliterating: list[str]) -> memoryview:
        """Return each character's marks: surname, transliteration, and affix productivity.

        Productivity is measured on the last word list.
        """
        marks = np.zeros(self.trie["children"][1], np.int64)
        marks[[self.nodes[name] for name in surnames if len(name) == 1]] |= Mark.SURNAME.value
        marks[[self.nodes.get(c, 0) for c in transliterating]] |= Mark.TRANSLITERATING.value
        counts = self.lists[-1].counts if self.lists else Counter[str]()
        sides = ((SUFFIX_SHIFT, -1, slice(-1)), (PREFIX_SHIFT, 0, slice(1, None)))
        for shift, affix, stem in sides:
            attached = Counter(w[affix] for w in counts if len(w) > 2 and w[stem] in counts)
            for character, types in attached.items():
                marks[self.nodes.get(character, 0)] |= _affinity(types, counts[character]) << shift
        marks[0] = 0
        return as_packed(marks)


def _affinity(types: int, count_alone: int) -> int:
    """Score an affix. The score rises with the words it forms, and falls with its count alone."""
    ratio = np.log2(types * types / (count_alone + 20))
    return int(np.clip(ratio / 1.5 + 10, 1, MAX_AFFINITY))


def _is_entry(word: str) -> bool:
    """Return whether a string belongs in the trie.

    Chinese words, single characters and doubled marks do. Numbers and Latin words are atoms
    instead.
    """
    if len(word) == 1 or (len(word) == 2 and word[0] == word[1] and not word.isalnum()):
        return True
    return len(word) <= MAX_WORD_LENGTH and bool(_CHINESE.fullmatch(word))


def _number_nodes(words: Iterable[str]) -> dict[str, int]:
    prefixes = {word[:end] for word in words for end in range(len(word) + 1)}
    return {word: node for node, word in enumerate(sorted(sorted(prefixes), key=len))}


def _trie(nodes: dict[str, int]) -> State:
    parents = [nodes[word[:-1]] for word in nodes if word]
    children = np.cumsum([1, *np.bincount(parents, minlength=len(nodes))])
    labels = [ord(word[-1]) if word else 0 for word in nodes]
    return {"labels": as_packed(labels), "children": as_packed(children)}


def _rank(tags: Counter[str]) -> dict[str, int]:
    """Number the most frequent tags from 1. The lexicon stores these numbers as hints."""
    ranked = sorted(tags, key=lambda tag: (-tags[tag], tag))
    return {tag: rank for rank, tag in enumerate(ranked[:MAX_HINT], 1)}


def _hints_by_tag(tags: Array) -> Array:
    """Do the same as `_rank` for tags that are numbers."""
    ranked = np.argsort(-np.bincount(tags), kind="stable")[:MAX_HINT]
    hints = np.zeros(MAX_TAGS, np.int64)
    hints[ranked] = np.arange(1, len(ranked) + 1)
    return hints


def _list_entries(counts: Array, hints: Array, word_list: int) -> Array:
    bands = np.frexp(counts)[1].astype(np.int64)
    return np.asarray(
        (bands | (hints * (counts > 0)) << BAND_BITS) << (LIST_ENTRY_BITS * word_list)
    )


def _tag_table(entries: Array, tags: Array, size: int) -> State:
    """Return each entry's tags and their counts, most frequent first."""
    pairs, counts = np.unique((entries * MAX_TAGS + tags)[entries > 0], return_counts=True)
    order = np.lexsort((-counts, pairs // MAX_TAGS))
    offsets = np.concatenate([[0], np.cumsum(np.bincount(pairs // MAX_TAGS, minlength=size))])
    return {
        "tag_offsets": as_packed(offsets),
        "tag_ids": as_packed(pairs[order] % MAX_TAGS),
        "tag_counts": as_packed(counts[order]),
    }


def _top_tags(table: State, size: int) -> Array:
    offsets = np.asarray(table["tag_offsets"])
    return np.asarray(np.append(table["tag_ids"], 0)[offsets[:size]] * (np.diff(offsets) > 0))
