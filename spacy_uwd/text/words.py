"""Check the words that a user gives."""

from __future__ import annotations

import re

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.text.invisible import visible

MAX_WORD_LENGTH = 200
_LINE_BREAK = re.compile("[\n\r]")


def check_word(word: object) -> str:
    """Return the word without invisible characters and the white space around it."""
    if not isinstance(word, str):
        raise InputError(f"a word must be a string, not {type(word).__name__}")
    # Compiled code takes no subclass of str, such as NumPy's.
    stripped: str = visible(str.__str__(word)).strip()
    if not stripped or len(stripped) > MAX_WORD_LENGTH or _LINE_BREAK.search(stripped):
        raise InputError(
            f"{excerpt(word)} cannot be a word; give 1 to {MAX_WORD_LENGTH} characters on one line"
        )
    return stripped
