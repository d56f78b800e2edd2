"""Word lists for other tools, each written so that its tool finds the words."""

from __future__ import annotations

import re
import string
import warnings
from collections.abc import Sequence

from spacy_uwd.core.errors import excerpt
from spacy_uwd.engine.entries import Entry

# Each tool cuts at any other character before it looks a word up.
_JIEBA_WORD = re.compile(r"[\u4e00-\u9fd5a-zA-Z0-9+#&._%-]+")
_IK_WORD = re.compile(
    r"[a-zA-Z0-9\u1100-\u11ff\u3040-\u30ff\u3130-\u318f\u31f0-\u31ff\u3400-\u4dbf\u4e00-\u9fff"
    r"\uac00-\ud7af\uf900-\ufaff\uff5f-\uffef\U00010000-\U0010ffff]+"
)
_HALF_WIDTH = {0x3000: 0x20} | {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_LOWER_CASE = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
_SEPARATOR = re.compile(r"[\s,，;|]")
_ENDS_LIKE_A_FIELD = re.compile(r"\s(?:\d+|[a-z]+)$")


def jieba_lines(entries: Sequence[Entry]) -> list[str]:
    """Without counts: ours are tiny beside jieba's, and given none it works out one that suffices.

    A word with a separator in it, which jieba cuts anyway, gets tabs so that we can read it back.
    """
    _warn_of_cut("jieba", [e.text for e in entries if not _JIEBA_WORD.fullmatch(e.text)])
    lines = (
        f"{e.text}\t{e.count}\t{jieba_tag(e)}"
        if _SEPARATOR.search(e.text)
        else f"{e.text} {jieba_tag(e)}"
        for e in entries
    )
    return [line.rstrip() for line in lines]


def jieba_tag(entry: Entry) -> str:
    """jieba would take any tag but lower-case letters for a part of the word."""
    return entry.tag if re.fullmatch("[a-z]+", entry.tag) else ""


def ik_lines(entries: Sequence[Entry]) -> list[str]:
    """IK narrows the text and lowers its case, but takes a local dictionary's words as they are.

    A capital survives if it was full-width, or if enable_lowercase is off, so both are written.
    """
    words = [entry.text.translate(_HALF_WIDTH) for entry in entries]
    _warn_of_cut("IK", [word for word in words if not _IK_WORD.fullmatch(word)])
    forms = (form for word in words for form in (word.translate(_LOWER_CASE), word))
    return [_alone(form) for form in dict.fromkeys(forms)]


def list_lines(entries: Sequence[Entry]) -> list[str]:
    return [_alone(entry.text) for entry in entries]


def _alone(word: str) -> str:
    """The tab, which other tools strip, keeps the 11 of `Windows 11` from being read as a count."""
    return word + "\t" if _ENDS_LIKE_A_FIELD.search(word) else word


def _warn_of_cut(tool: str, words: list[str]) -> None:
    if words:
        warnings.warn(
            f"{tool} will cut {len(words):,} of these words whatever its dictionary says, since it "
            f"joins no spaces, most marks or rare characters: {excerpt('、'.join(words[:20]), 60)}",
            stacklevel=2,
        )
