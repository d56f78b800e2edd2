"""Character kinds, and folding: one-to-one normalization of script, width and case."""

from __future__ import annotations

import unicodedata
from functools import cache

import numpy as np
import regex

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array
from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.text.constants import CharacterType
from spacy_uwd.text.numbers import COUNTING, NUMERALS
from spacy_uwd.text.tables import bundled_table

# For a character class of the `re` module, radicals included.
HAN_RANGES = "\u2e80-\u2fdf\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
HAN_CHARACTER = lazy_pattern(f"[{HAN_RANGES}]")
_SHORT = 24
_CODE_POINTS = 0x110000
# Kangxi radicals and compatibility ideographs.
_DECOMPOSING = (range(0x2F00, 0x2FD6), range(0xF900, 0xFADA), range(0x2F800, 0x2FA1E))
_FULL_WIDTH_OFFSET = 0xFEE0
_LOOKALIKES = {"○": "〇", "“": "「", "”": "」", "‘": "『", "’": "』"}
_LOOKALIKES |= dict.fromkeys("\u3000\u00a0\u202f", " ")
_NAME_DOTS = "·‧•・･∙"
_KIND_PATTERNS = (
    (CharacterType.LETTER, r"\p{L}"),
    (CharacterType.DIGIT, r"\p{Nd}"),
    (CharacterType.HAN, r"[\p{Han}&&\p{L}]"),
    (CharacterType.MARK, r"[\p{M}\u200c\u200d]"),
    (CharacterType.SPACE, r"[\s\x1c-\x1f]"),
)
_KIND_LISTS = (
    (CharacterType.STOP, "，。、；！？「」『』（）《》〈〉【】“”﹐﹑"),
    (CharacterType.DOT, f"{_NAME_DOTS}．"),
    (CharacterType.COUNTING, COUNTING),
    (CharacterType.NUMERAL, NUMERALS),
)


@cache
def compatibility_forms() -> dict[int, int]:
    """Map the radicals and variants found in PDF files to the characters that they look like."""
    pairs = [chr(c) + unicodedata.normalize("NFKC", chr(c)) for run in _DECOMPOSING for c in run]
    return {ord(p[0]): ord(p[1]) for p in (*pairs, *bundled_table("radicals")) if p[0] != p[1]}


@cache
def folding_table() -> Array:
    table = np.arange(_CODE_POINTS, dtype=np.int32)
    for code in (*range(0x530), *range(0x1E00, 0x2000)):
        lower = chr(code).lower()
        table[code] = ord(lower) if len(lower) == 1 else code
    table[0xFF01:0xFF5F] = table[0xFF01 - _FULL_WIDTH_OFFSET : 0xFF5F - _FULL_WIDTH_OFFSET]
    pairs = [*bundled_table("simplified"), *map("".join, _LOOKALIKES.items())]
    pairs += [dot + "·" for dot in _NAME_DOTS]
    codes = _code_points("".join(pairs))
    table[codes[::2]] = codes[1::2]
    table[list(compatibility_forms())] = table[list(compatibility_forms().values())]
    return table


@cache
def kind_table() -> Array:
    table = np.full(_CODE_POINTS, CharacterType.SYMBOL, np.int16)
    planes = np.arange(0x20000, dtype="<u4").tobytes().decode("utf-32-le", "surrogatepass")
    for kind, pattern in _KIND_PATTERNS:
        for run in regex.finditer(pattern + "+", planes, regex.V1):
            table[run.start() : run.end()] = kind
    for kind, characters in _KIND_LISTS:
        table[_code_points(characters)] = kind
    table[0x20000:0x40000] = CharacterType.HAN
    table[list(compatibility_forms())] = CharacterType.HAN
    table[0xE0020:0xE01F0] = CharacterType.MARK
    numeric = np.isin(
        table[folding_table()[:0x10000]], (CharacterType.NUMERAL, CharacterType.COUNTING)
    ).nonzero()[0]
    table[numeric] = table[folding_table()[numeric]]
    return table


def lone_surrogate(offset: int) -> InputError:
    return InputError(
        f"the text has a lone surrogate at offset {offset}, which spaCy cannot store; "
        'clean it with text.encode("utf-8", "replace").decode()'
    )


def _code_points(text: str) -> Array:
    try:
        return np.frombuffer(text.encode("utf-32-le"), "<i4")
    except UnicodeEncodeError as error:
        raise lone_surrogate(error.start) from None


def fold(text: str) -> str:
    """Return the normalized form that is used for look-ups. It has the same length."""
    # NumPy is faster per character, but each call has a high fixed cost.
    if len(text) <= _SHORT and text.isprintable():
        return text.translate(folding_table().data)
    return folding_table().take(_code_points(text)).astype("<i4").tobytes().decode("utf-32-le")


def fold_all(words: list[str]) -> list[str]:
    """Fold words that hold no line break, in one pass."""
    return fold("\n".join(words)).split("\n") if words else []
