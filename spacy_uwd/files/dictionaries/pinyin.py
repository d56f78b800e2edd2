"""Recognize pinyin that was left in a word."""

from __future__ import annotations

import re

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.files.dictionaries.fields import HAN

# Each group of initials with its finals. Lone vowels are left out, as in 维生素a.
_SYLLABLE = (
    "(?:(?:[zcs]h?|[gkhr])(?:[aeo]ng|uang|u?a[in]?|ao|e[in]?|ou|u[ino]?)|(?:[zcs]h?|r)i"
    "|[bpmfdtnlw](?:[ae]ng|a[ino]?|e[in]?|ou?|u)|[dtnl](?:ong|uan|u[ino])|[nl](?:ve?|ue)"
    "|[bpmdtnljqx]i(?:ang|a[no]?|ong|ng?|[eu])?|[jqxy]u(?:an|[en])?"
    "|y(?:[aio]ng|a[no]?|in?|e|ou?)|ang|a[ino]|e[nr]|ou)[1-5]?"
)
# Chinese characters and the Latin letters after them, which may be in brackets.
_ANNOTATED = lazy_pattern(
    rf"(?<![{HAN}])([{HAN}]+)\s*[(（\[]?([a-zà-ǜ][a-zà-ǜ1-5' ]*)(?![A-Za-z0-9.-])"
)
_TONE_MARK = re.compile("[āáǎàēěèīíǐìōóǒòūúǔùǖǘǚǜ]")
_JOINED = lazy_pattern(rf"(?<![A-Za-z']){_SYLLABLE}(?:'{_SYLLABLE})+\s*[{HAN}]")


def holds_pinyin(word: str) -> bool:
    """Return whether a word has the reading of one character, as in 进行xing, or of all."""
    for characters, letters in _ANNOTATED.findall(word):
        reading = f"{_SYLLABLE}|(?:{_SYLLABLE}[' ]?){{{len(characters)}}}"
        # Longer runs are no words, and would make the pattern backtrack.
        if _TONE_MARK.search(letters) or (len(letters) < 40 and re.fullmatch(reading, letters)):
            return True
    return "'" in word and bool(_JOINED.search(word))
