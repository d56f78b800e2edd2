"""Find the runs of words that may be terms, and weigh each by its context.

A term is a noun phrase without function words. Chinese verbs often act as nouns (梯度下降), so a
verb may be a part of one. A mention's weight says how likely it is to be a whole noun phrase there.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from spacy_uwd.core.linear import sigmoid
from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.merged import Merged
from spacy_uwd.engine.model import Model
from spacy_uwd.lexicon.constants import COST_UNIT, Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.text.constants import WordKind
from spacy_uwd.text.normalized import Text

MAX_WORDS = 4
MAX_LENGTH = 24
# Costs are in nats. A commoner verb, such as 使用, or modifier, such as 重要, is in no term.
_MIN_VERB_COST = 8.0
_MIN_SINGLE_VERB_COST = 11.0
_MIN_MODIFIER_COST = 8.8
# A common verb is in terms too if it is a noun this often, as 学习 is.
_MIN_NOUN_SHARE = 0.1
# A commoner noun of one character, such as 个, is a classifier wherever it stands.
_MAX_CLASSIFIER_COST = 7.0
_UNKNOWN_COST = 13.5
_MIN_WEIGHT = 0.02
# A mention with less weight is most likely a part of a longer term.
_MIN_WEIGHT_IF_WHOLE = 0.25
# A term often stands inside longer ones, so such a mention counts little against it.
_OTHER_MENTION_COST = 0.1


class _Class(Enum):
    """What a word can do in a term, or what it says of the word after it."""

    NOUN = auto()
    VERB = auto()
    MODIFIER = auto()
    # The others are in no term.
    BEFORE_NOUN = auto()
    BEFORE_VERB = auto()
    AFTER_VERB = auto()
    BREAK = auto()


_IN_TERMS = (_Class.NOUN, _Class.VERB, _Class.MODIFIER)
_ASPECT_MARKERS = frozenset("了着过得到于给成为出")
# These start many terms, whatever the tagger calls them: 非线性, 自回归, 多层感知机.
_PREFIXES = frozenset("非超过欠自多全无半反单双子预微亚准")
# Nouns that only point to a time or a place, such as 下面, 今天, 本书 and 心中.
_POINTER = re.compile(
    r"[上下前后里外][面边次]|[以之][前后上下一]|[今明昨][天年晚日]|[这本每][次文书节章]"
    r"|[身心眼脸手口头家一][上下前后里中内旁]"
)
# Polite formulas and topic markers. The tagger takes them for rare verbs, which may be in terms.
_FORMULA = re.compile(
    r"(?:[你您]们?|大家|[早晚]上|[上中下]午)好|[早晚]安|再见|[谢多感]谢[你您]?|请[问教]|拜托"
    r"|对不起|抱歉|不好意思|来[说讲看]|而言"
)
_BEFORE_VERB_POS = ("ADV", "AUX", "PRON", "SCONJ")
# The weight of a run's left edge, by the class before it. The pair is for a run whose first word is
# not a verb, and for one whose first word is.
_LEFT_EDGE = {
    _Class.NOUN: (0.15, 0.05),
    _Class.VERB: (0.6, 0.4),
    _Class.MODIFIER: (0.3, 0.05),
    _Class.BEFORE_NOUN: (1.0, 0.8),
    _Class.BEFORE_VERB: (0.7, 0.0),
    _Class.AFTER_VERB: (1.0, 0.6),
    _Class.BREAK: (1.0, 0.3),
}
# The same for the right edge, by the class after it and the last word.
_RIGHT_EDGE = {
    _Class.NOUN: (0.15, 0.05),
    _Class.VERB: (0.6, 0.2),
    _Class.MODIFIER: (0.6, 0.05),
    _Class.BEFORE_NOUN: (1.0, 0.5),
    _Class.BEFORE_VERB: (1.0, 0.7),
    _Class.AFTER_VERB: (1.0, 0.0),
    _Class.BREAK: (1.0, 0.6),
}
# A verb between two words is often the verb of its clause.
_INNER_VERB_WEIGHT = 0.5


class TermMention(NamedTuple):
    """The offsets are in the normalized text. `costs` has the cost of each of its words."""

    start: int
    end: int
    tag: int
    weight: float
    costs: tuple[float, ...]


class _ClassifiedWord(NamedTuple):
    start: int
    end: int
    tag: int
    cost: float
    word_class: _Class


def term_mentions(model: Model, analysis: Analysis) -> Iterator[TermMention]:
    text, words = analysis.tokens.text, _classified(analysis)
    for first, opening in enumerate(words[1:-1], 1):
        if opening.word_class not in _IN_TERMS:
            continue
        weight = _LEFT_EDGE[words[first - 1].word_class][opening.word_class is _Class.VERB]
        for last in range(first, min(first + MAX_WORDS, len(words) - 1)):
            closing = words[last]
            length = closing.end - opening.start
            if closing.word_class not in _IN_TERMS or length > MAX_LENGTH or weight < _MIN_WEIGHT:
                break
            is_verb = closing.word_class is _Class.VERB
            whole = weight * _RIGHT_EDGE[words[last + 1].word_class][is_verb]
            if closing.word_class is not _Class.MODIFIER and length > 1 and whole >= _MIN_WEIGHT:
                whole *= _fit_of_edges(model, text, words[first : last + 1])
                costs = tuple(word.cost for word in words[first : last + 1])
                yield TermMention(opening.start, closing.end, closing.tag, whole, costs)
            weight *= _INNER_VERB_WEIGHT if is_verb and last > first else 1


def _fit_of_edges(model: Model, text: Text, run: list[_ClassifiedWord]) -> float:
    """Weigh a one-character word at an edge, which often belongs to the clause: 师傅/人/很/好."""
    weight = 1.0
    for edge, pair in ((run[0], run[:2]), (run[-1], run[-2:]))[: len(run)]:
        word = text.folded[edge.start : edge.end]
        if model.verifier and len(word) == 1 and not (word.isascii() or word in _PREFIXES):
            odds = model.verifier.phrases.log_odds(text.codes, pair[0].start, pair[-1].end)
            weight = min(weight, sigmoid(odds))
    return weight


class TermCollector:
    """Sums the mentions of a shard that are probably whole terms."""

    def __init__(self) -> None:
        self._sums: dict[tuple[str, int, int], tuple[int, int]] = {}

    def add(self, model: Model, analysis: Analysis) -> None:
        folded = analysis.tokens.text.folded
        for start, end, tag, weight, costs in term_mentions(model, analysis):
            if weight >= _MIN_WEIGHT_IF_WHOLE:
                key = folded[start:end], tag, WordKind.COMPOUND.value * (len(costs) > 1)
                mentions, thousandths = self._sums.get(key, (0, 0))
                self._sums[key] = mentions + 1, thousandths + int(1000 * weight)

    def rows(self) -> list[tuple[str, int, int, int, int]]:
        """Return rows of text, tag, kind, mentions and summed weight in thousandths."""
        return [key + sums for key, sums in self._sums.items()]


def term_confidence(support: float, count: int) -> float:
    """Return the confidence in a term from the summed weight of its mentions, and their number."""
    return round(support / (support + _OTHER_MENTION_COST * max(count - support, 0) + 1), 4)


def _classified(analysis: Analysis) -> list[_ClassifiedWord]:
    """Return the final words, with a break at each end and at each space."""
    tokens, merged = analysis.tokens, Merged(analysis.candidates)
    lexicon, folded = tokens.lexicon, tokens.text.folded
    own = {(start, end) for start, end, _ in analysis.edits.own}
    gap = _ClassifiedWord(0, 0, 0, 0.0, _Class.BREAK)
    words, previous_pos = [gap], ""
    for start, end, tag in zip(merged.starts, merged.ends, merged.tags, strict=True):
        if start > words[-1].end > 0:
            words.append(gap)
        word, pos = folded[start:end], lexicon.tagset.universal[tag]
        cost = lexicon.costs[lexicon.entry(word)] / COST_UNIT or _UNKNOWN_COST
        # Users put their terms into their dictionary.
        is_own = (start, end) in own and not lexicon.roles[tag] & Role.FUNCTION
        word_class = _Class.NOUN if is_own else _class_of(lexicon, word, tag, cost, previous_pos)
        words.append(
            _ClassifiedWord(start, end, tag, max(cost, _UNKNOWN_COST * is_own), word_class)
        )
        previous_pos = "" if word in _PREFIXES else pos
    return [*words, gap]


def _class_of(lexicon: Lexicon, word: str, tag: int, cost: float, previous_pos: str) -> _Class:
    pos, roles, is_single = lexicon.tagset.universal[tag], lexicon.roles[tag], len(word) == 1
    if pos in ("PUNCT", "SYM", "SPACE") or not word[0].isalnum():
        return _Class.BREAK
    if word.isascii():
        return _Class.NOUN if word[0].isalpha() else _Class.BEFORE_NOUN
    if word in _ASPECT_MARKERS and (previous_pos == "VERB" or word not in _PREFIXES):
        return _Class.AFTER_VERB
    if word in _PREFIXES and previous_pos != "NUM":
        return _Class.MODIFIER
    is_counted = previous_pos == "NUM" or (
        is_single and (previous_pos == "DET" or cost < _MAX_CLASSIFIER_COST)
    )
    is_classifier = roles & Role.CLASSIFIER and (is_counted or not roles & Role.NOUN)
    if _POINTER.fullmatch(word) or _FORMULA.fullmatch(word):
        return _Class.BREAK
    if pos in ("NOUN", "PROPN", "X") and not is_classifier and not roles & Role.FUNCTION:
        return _Class.NOUN
    is_rare = cost >= (_MIN_SINGLE_VERB_COST if is_single else _MIN_VERB_COST)
    if pos == "VERB" and (is_rare or (not is_single and _is_often_noun(lexicon, word))):
        return _Class.VERB
    if pos in ("ADJ", "ADV") and cost >= _MIN_MODIFIER_COST:
        return _Class.MODIFIER
    return _Class.BEFORE_VERB if pos in _BEFORE_VERB_POS and word != "是" else _Class.BEFORE_NOUN


def _is_often_noun(lexicon: Lexicon, word: str) -> bool:
    entry = lexicon.entry(word)
    items = range(lexicon.tag_offsets[entry], lexicon.tag_offsets[entry + 1])
    nouns = (item for item in items if lexicon.roles[lexicon.tag_ids[item]] & Role.NOUN)
    as_noun, total = (sum(lexicon.tag_counts[item] for item in each) for each in (nouns, items))
    return as_noun >= _MIN_NOUN_SHARE * total
