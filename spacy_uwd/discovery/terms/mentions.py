"""Find the runs of words that may be terms, and weigh each by its context.

A term is a noun phrase without function words. Chinese verbs often act as nouns (梯度下降), so a
verb may be a part of one. A mention's weight says how likely it is to be a whole noun phrase there.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from spacy_uwd.core.linear import sigmoid
from spacy_uwd.discovery.terms.word_classes import (
    GAP,
    PREFIXES,
    REPORTING_VERBS,
    TERM_DATA,
    ClassifiedWord,
    WordClass,
    classified_words,
)
from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.results.alignment import words_from_original
from spacy_uwd.entities.constants import ENTITY_LABELS
from spacy_uwd.entities.labels import Found
from spacy_uwd.text.constants import WordKind
from spacy_uwd.text.normalized import Text

MAX_WORDS = 4
MAX_LENGTH = 24
_IN_TERMS = (WordClass.NOUN, WordClass.VERB, WordClass.MODIFIER)
_CONTENT_POS = ("NOUN", "PROPN", "VERB", "ADJ")
_WEIGHTS = TERM_DATA["weights"]
_MIN_WEIGHT = _WEIGHTS["min_mention"]
_LEFT_EDGE, _RIGHT_EDGE = (
    {WordClass[name]: pair for name, pair in _WEIGHTS[edge].items()}
    for edge in ("left_edge", "right_edge")
)


class TermMention(NamedTuple):
    """The offsets are in the normalized text. `costs` has the cost of each of its words."""

    start: int
    end: int
    tag: int
    weight: float
    costs: tuple[float, ...]


def term_mentions(analyzer: Analyzer, analysis: Analysis) -> Iterator[TermMention]:
    words = classified_words(analysis)
    entities = _entities(analyzer, analysis)
    names = {(each.start, each.end): each for each in _long_names(analysis, entities, words)}
    yield from names.values()
    people = {start for start, _, label in entities if ENTITY_LABELS[label] == "PERSON"}
    phrases = _noun_phrases(analyzer, analysis.tokens.text, _without_titles(words, people))
    yield from (each for each in phrases if (each.start, each.end) not in names)


def content_words(analysis: Analysis) -> Iterator[TermMention]:
    """Yield the words that say most of a text without any term, such as 如何退款."""
    tokens = analysis.tokens
    content = [
        word
        for word in classified_words(analysis)
        if tokens.lexicon.tagset.universal[word.tag] in _CONTENT_POS
        and word.word_class is not WordClass.BREAK
    ]
    for word in [word for word in content if word.end - word.start > 1] or content:
        yield TermMention(word.start, word.end, word.tag, _WEIGHTS["min_whole"], (word.cost,))


def _entities(analyzer: Analyzer, analysis: Analysis) -> list[Found]:
    if not analyzer.base.has_entities:
        return []
    unknown = words_from_original(analysis.tokens.text, analysis.words)
    return analyzer.base.recognizer.find(analysis.tokens, unknown)


def _without_titles(words: list[ClassifiedWord], people: set[int]) -> list[ClassifiedWord]:
    """Put a break between a noun and a personal name, as in 记者/周雨桐. `people` has offsets."""
    parted = words[:1]
    for before, word in pairwise(words):
        if word.start in people and word.end and before.word_class is WordClass.NOUN:
            parted.append(GAP)
        parted.append(word)
    return parted


def _long_names(
    analysis: Analysis, entities: list[Found], words: list[ClassifiedWord]
) -> Iterator[TermMention]:
    """A name of several words may hold any kind of word, and often touches a noun."""
    lexicon = analysis.tokens.lexicon
    words = [word for word in words if word.end]
    starts = [word.start for word in words]
    for start, end, _ in entities:
        inside = words[bisect_left(starts, start) : bisect_left(starts, end)]
        if 1 < len(inside) <= MAX_WORDS and end - start <= MAX_LENGTH:
            costs = tuple(word.cost for word in inside)
            yield TermMention(start, end, lexicon.tagset.first_with("name"), 1.0, costs)


def _noun_phrases(
    analyzer: Analyzer, text: Text, words: list[ClassifiedWord]
) -> Iterator[TermMention]:
    for first, opening in enumerate(words[1:-1], 1):
        if opening.word_class not in _IN_TERMS:
            continue
        weight = _LEFT_EDGE[words[first - 1].word_class][opening.word_class is WordClass.VERB]
        for last in range(first, min(first + MAX_WORDS, len(words) - 1)):
            closing = words[last]
            length = closing.end - opening.start
            if closing.word_class not in _IN_TERMS or length > MAX_LENGTH or weight < _MIN_WEIGHT:
                break
            if last > first and _reports(text, closing):
                break
            is_verb = closing.word_class is WordClass.VERB
            whole = weight * _RIGHT_EDGE[words[last + 1].word_class][is_verb]
            if closing.word_class is not WordClass.MODIFIER and length > 1 and whole >= _MIN_WEIGHT:
                whole *= _fit_of_edges(analyzer, text, words[first : last + 1])
                costs = tuple(word.cost for word in words[first : last + 1])
                yield TermMention(opening.start, closing.end, closing.tag, whole, costs)
            if is_verb and last > first:
                weight *= _WEIGHTS["inner_verb"]


def _reports(text: Text, word: ClassifiedWord) -> bool:
    """Whether a word introduces a clause, as in 数据显示, and is no noun, as in 向量表示的维度."""
    is_listed = text.folded[word.start : word.end] in REPORTING_VERBS
    return is_listed and text.folded[word.end : word.end + 1] not in ("的", "。", "(", "")


def _fit_of_edges(analyzer: Analyzer, text: Text, run: list[ClassifiedWord]) -> float:
    """Weigh a one-character word at an edge, which often belongs to the clause: 师傅/人/很/好."""
    weight = 1.0
    for edge, pair in ((run[0], run[:2]), (run[-1], run[-2:]))[: len(run)]:
        word = text.folded[edge.start : edge.end]
        if len(word) == 1 and not (word.isascii() or word in PREFIXES):
            odds = analyzer.word_odds(text, pair[0].start, pair[-1].end)
            weight = min(weight, sigmoid(odds))
    return weight


class TermCollector:
    """Sums the mentions of a shard that are probably whole terms."""

    def __init__(self) -> None:
        self._sums: dict[tuple[str, int, int], tuple[int, int]] = {}

    def add(self, analyzer: Analyzer, analysis: Analysis) -> None:
        folded = analysis.tokens.text.folded
        for start, end, tag, weight, costs in term_mentions(analyzer, analysis):
            if weight >= _WEIGHTS["min_whole"]:
                key = (
                    folded[start:end],
                    tag,
                    (WordKind.COMPOUND if len(costs) > 1 else WordKind.OTHER).value,
                )
                mentions, thousandths = self._sums.get(key, (0, 0))
                self._sums[key] = mentions + 1, thousandths + int(1000 * weight)

    def rows(self) -> list[tuple[str, int, int, int, int]]:
        """Return rows of text, tag, kind, mentions and summed weight in thousandths."""
        return [key + sums for key, sums in self._sums.items()]


def term_confidence(support: float, count: int) -> float:
    """Return the confidence in a term from the summed weight of its mentions, and their number."""
    against: float = _WEIGHTS["other_mention"] * max(count - support, 0)
    return round(support / (support + against + 1), 4)
