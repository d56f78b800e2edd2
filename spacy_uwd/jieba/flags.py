"""Each word's flag in jieba's tag set.

The pipeline's tag decides the word class, since it knows the context. jieba's own dictionary and a
few patterns then choose among the finer flags of that class.
"""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import accumulate

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.document import AnalyzedText
from spacy_uwd.engine.results.words import Word
from spacy_uwd.lexicon.jieba_flags import FLAG_OF_KIND, FLAG_OF_POS
from spacy_uwd.lexicon.jieba_list import JiebaList
from spacy_uwd.text.characters import HAN_CHARACTER, fold

_FLAG_OF_LABEL = {"PERSON": "nr", "LOC": "ns", "ORG": "nt"}
# The flags of jieba's dictionary that are believed for each word class.
_FINER = {
    "n": ("vn", "t", "s", "f", "i", "l", "j", "ng"),
    "nz": ("ns", "nt", "j", "t"),
    "v": ("i", "l", "vg"),
    "a": ("b", "z", "i", "l", "m"),
    "d": ("ad", "t", "i", "l", "z", "c"),
    "p": ("f", "s"),
    "e": ("o",),
}
_PARTICLES = {"的": "uj", "了": "ul", "地": "uv", "得": "ud", "着": "uz", "过": "ug"}
_PARTICLES |= dict.fromkeys("吗呢吧啊呀啦嘛哦么", "y") | {"们": "k"}
_ASPECT_OR_PARTICLE = ("PART", "AUX")
_TIME = re.compile(r"[〇零一二三四五六七八九十]{1,4}[年月]|(?:星期|周|礼拜)[一二三四五六日天]")
_DATE_UNITS = ("年", "月", "日", "号", "点", "时")
_MAX_CLASSIFIER = 3


def flagged_words(analyzer: Analyzer, text: str) -> list[tuple[str, str]]:
    """Return the words that `lcut` gives, each with its flag."""
    analyzed, listed = AnalyzedText(analyzer, text), None
    names = {
        (word.start_char, word.end_char): FLAG_OF_KIND[word.kind]
        for word in analyzed.unknown_words()
        if word.kind in FLAG_OF_KIND
    }
    # A user's own pipeline may lack either.
    with suppress(InputError):
        listed = JiebaList(analyzer.base.lexicon)
    if analyzer.base.has_entities:
        names |= {(start, end): _FLAG_OF_LABEL[label] for start, end, label in analyzed.entities()}
    flags, before = {}, None
    for word in analyzed.words():
        flag = names.get((word.start_char, word.end_char), "")
        if not (flag and HAN_CHARACTER.search(word.text)):
            flag = _flag(word, before, listed.flag(word.text) if listed else "")
        flags[word.start_char], before = flag, word
    words = analyzed.output.spans().strings_and_spaces()
    starts = accumulate(map(len, words), initial=0)
    return [(word, flags.get(start, "x")) for word, start in zip(words, starts, strict=False)]


def _flag(word: Word, before: Word | None, listed: str) -> str:
    text = fold(word.text)
    if not HAN_CHARACTER.search(text):
        return "eng" if any(map(str.isalpha, text)) else "m" if any(map(str.isdigit, text)) else "x"
    if text in _PARTICLES and word.pos in _ASPECT_OR_PARTICLE:
        return _PARTICLES[text]
    if _TIME.fullmatch(text):
        return "t"
    flag = FLAG_OF_POS.get(word.pos, "n")
    if flag == "n" and before and before.pos in ("NUM", "DET") and len(text) <= _MAX_CLASSIFIER:
        if text in _DATE_UNITS and before.pos == "NUM" and before.text[0].isdigit():
            return "t"
        if listed in ("q", "m") or (len(text) == 1 and (before.pos == "NUM" or listed != "n")):
            return "q"
    return listed if listed in _FINER.get(flag, ()) else flag
