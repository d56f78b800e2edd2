"""What each word of a text can do in a term. The words and limits are in data/terms.json."""

from __future__ import annotations

import json
import re
from enum import Enum, auto
from typing import NamedTuple

from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.results.merged import Merged
from spacy_uwd.lexicon.constants import COST_UNIT, Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.text.tables import DATA

TERM_DATA = json.loads((DATA / "terms.json").read_bytes())
_WORDS, _COSTS = TERM_DATA["words"], TERM_DATA["costs"]
PREFIXES = frozenset(_WORDS["prefixes"].split())
_ASPECT_MARKERS = frozenset(_WORDS["aspect_markers"].split())
_BEFORE_VERB_POS = frozenset(_WORDS["before_verb_pos"].split())
_BEFORE_NOMINAL = frozenset(_WORDS["before_nominal"].split())
REPORTING_VERBS = frozenset(_WORDS["reporting_verbs"].split())
_ENGLISH_FUNCTION_WORDS = frozenset(_WORDS["english_function_words"].split())
_IN_NO_TERM = re.compile("|".join([*_WORDS["pointers"], *_WORDS["formulas"]]))
_LATIN_SPACE = re.compile("[a-z] [a-z]")
_MIN_NOUN_SHARE: float = _COSTS["min_noun_share"]


class WordClass(Enum):
    """What a word can do in a term, or what it says of the word after it."""

    NOUN = auto()
    VERB = auto()
    MODIFIER = auto()
    # The others are in no term.
    BEFORE_NOUN = auto()
    BEFORE_VERB = auto()
    AFTER_VERB = auto()
    BREAK = auto()


class ClassifiedWord(NamedTuple):
    start: int
    end: int
    tag: int
    cost: float
    word_class: WordClass


GAP = ClassifiedWord(0, 0, 0, 0.0, WordClass.BREAK)


def classified_words(analysis: Analysis) -> list[ClassifiedWord]:
    """Return the final words, with a break at each end and at each space outside Latin text."""
    tokens, merged = analysis.tokens, Merged(analysis.candidates)
    lexicon, folded = tokens.lexicon, tokens.text.folded
    own = {(start, end) for start, end, _ in analysis.matches.own}
    words, previous_pos = [GAP], ""
    for start, end, tag in zip(merged.starts, merged.ends, merged.tags, strict=True):
        word, pos = folded[start:end], lexicon.tagset.universal[tag]
        if start > words[-1].end > 0 and not _LATIN_SPACE.match(folded, words[-1].end - 1):
            words.append(GAP)
        cost = lexicon.costs[lexicon.entry(word)] / COST_UNIT or _COSTS["unknown"]
        # Users put their terms into their dictionary.
        is_own = (start, end) in own and not lexicon.roles[tag] & Role.FUNCTION
        word_class = WordClass.NOUN if is_own else _class_of(lexicon, word, tag, cost, previous_pos)
        # The tagger keeps a verb's tag where it serves as a noun, as in 向量的转置.
        if word_class is WordClass.VERB and folded[words[-1].start : start] in _BEFORE_NOMINAL:
            word_class = WordClass.NOUN
        # In capitals, IT and US are names, and so is the A of 维生素A.
        if word in _ENGLISH_FUNCTION_WORDS and not (
            is_own or tokens.text.visible[start:end].isupper()
        ):
            word_class = WordClass.BREAK
        if is_own:
            cost = max(cost, _COSTS["unknown"])
        words.append(ClassifiedWord(start, end, tag, cost, word_class))
        previous_pos = "" if word in PREFIXES else pos
    return [*words, GAP]


def _class_of(lexicon: Lexicon, word: str, tag: int, cost: float, previous_pos: str) -> WordClass:
    pos, roles, is_single = lexicon.tagset.universal[tag], lexicon.roles[tag], len(word) == 1
    if pos in ("PUNCT", "SYM", "SPACE") or not word[0].isalnum():
        return WordClass.BREAK
    if word.isascii():
        return WordClass.NOUN if word[0].isalpha() else WordClass.BEFORE_NOUN
    if word in _ASPECT_MARKERS and (previous_pos == "VERB" or word not in PREFIXES):
        return WordClass.AFTER_VERB
    if word in PREFIXES and previous_pos != "NUM":
        return WordClass.MODIFIER
    is_counted = previous_pos == "NUM" or (
        is_single and (previous_pos == "DET" or cost < _COSTS["max_classifier"])
    )
    is_classifier = roles & Role.CLASSIFIER and (is_counted or not roles & Role.NOUN)
    if is_pointer_or_formula(word):
        return WordClass.BREAK
    if pos in ("NOUN", "PROPN", "X") and not is_classifier and not roles & Role.FUNCTION:
        return WordClass.NOUN
    is_rare = cost >= (_COSTS["min_single_verb"] if is_single else _COSTS["min_verb"])
    if pos == "VERB" and (is_rare or (not is_single and _is_often_noun(lexicon, word))):
        return WordClass.VERB
    if pos in ("ADJ", "ADV") and cost >= _COSTS["min_modifier"]:
        return WordClass.MODIFIER
    return (
        WordClass.BEFORE_VERB
        if pos in _BEFORE_VERB_POS and word != _WORDS["copula"]
        else WordClass.BEFORE_NOUN
    )


def is_pointer_or_formula(word: str) -> bool:
    return bool(_IN_NO_TERM.fullmatch(word))


def _is_often_noun(lexicon: Lexicon, word: str) -> bool:
    entry = lexicon.entry(word)
    items = range(lexicon.tag_offsets[entry], lexicon.tag_offsets[entry + 1])
    nouns = (item for item in items if lexicon.roles[lexicon.tag_ids[item]] & Role.NOUN)
    as_noun, total = (sum(lexicon.tag_counts[item] for item in each) for each in (nouns, items))
    return as_noun >= _MIN_NOUN_SHARE * total
