"""Characters that cannot be seen. The models read a text as if it had none."""

from __future__ import annotations

import re

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.core.strings import CharacterFilter
from spacy_uwd.text.characters import HAN_RANGES, compatibility_forms
from spacy_uwd.text.offsets import OffsetMap

# Soft hyphens, zero-width spaces, word joiners and marks of direction.
_ALWAYS = (
    "\u00ad\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufeff"
)
# Emoji and other scripts need these, so they are removed only from Chinese and Latin words.
_JOINERS = "\u034f\u200c\u200d"
_RUN = re.compile(f"[{_ALWAYS}{_JOINERS}]+")
INVISIBLE_FILTER = CharacterFilter(_ALWAYS + _JOINERS)
_JOINER = re.compile(f"[{_JOINERS}]")
_COMPATIBILITY_FORM = re.compile("[\u2e80-\u2fdf\uf900-\ufaff\U0002f800-\U0002fa1f]")
_WORD_CHARACTERS = lazy_pattern(f"[{HAN_RANGES}0-9A-Za-z]+")


def remove_invisible(text: str) -> OffsetMap | None:
    """Remove the invisible characters that may lie inside a word. Return None if there are none."""
    removed: list[int] = []
    for run in _RUN.finditer(text):
        start, end = run.span()
        around = text[start - 1 : start] + text[end : end + 1]
        if len(around.strip()) == 2 and _is_removable(run[0], around):
            removed += range(start, end)
    return OffsetMap(text, removed) if removed else None


def visible(text: str) -> str:
    """Return the text without invisible characters, including those at its edges."""
    if not INVISIBLE_FILTER.may_match(str.__str__(text)):
        return str.__str__(text)

    def replace(run: re.Match[str]) -> str:
        around = text[run.start() - 1 : run.start()] + text[run.end() : run.end() + 1]
        return "" if _is_removable(run[0], around) else run[0]

    return _RUN.sub(replace, text)


def as_seen(text: str) -> str:
    """Return the visible text, with each radical replaced by the character it looks like."""
    return _COMPATIBILITY_FORM.sub(
        lambda found: found[0].translate(compatibility_forms()), visible(text)
    )


def _is_removable(run: str, around: str) -> bool:
    return not _JOINER.search(run) or bool(_WORD_CHARACTERS.fullmatch(around))
