"""Word lists for other tools, each written so that its tool finds the words."""

from __future__ import annotations

import re
import string
import warnings
from collections.abc import Iterator, Sequence

from spacy_uwd.cli.output import Record
from spacy_uwd.core.errors import excerpt
from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.engine.entries import Entry
from spacy_uwd.files.dictionaries.reader import Instruction
from spacy_uwd.files.dictionaries.tables import split_cells
from spacy_uwd.lexicon.jieba_flags import FLAG_OF_KIND, FLAG_OF_POS
from spacy_uwd.lexicon.tagsets import universal_pos

# Each tool cuts at any other character before it looks a word up.
_JIEBA_WORD = lazy_pattern(r"[\u4e00-\u9fd5a-zA-Z0-9+#&._%-]+")
_IK_WORD = lazy_pattern(
    r"[a-zA-Z0-9\u1100-\u11ff\u3040-\u30ff\u3130-\u318f\u31f0-\u31ff\u3400-\u4dbf\u4e00-\u9fff"
    r"\uac00-\ud7af\uf900-\ufaff\uff5f-\uffef\U00010000-\U0010ffff]+"
)
_HALF_WIDTH = {0x3000: 0x20} | {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_LOWER_CASE = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
_SEPARATOR = re.compile(r"[\s,，;|]")
_DELIMITER = re.compile("[,，;|]")
# A word of n characters can be split in 2 ** (n - 1) ways, so only short words get them all.
_MAX_LENGTH_FOR_SPLITS = 4


def jieba_lines(entries: Sequence[Entry]) -> list[str]:
    """Return lines without counts. Ours are too small for jieba, which computes a missing one.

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


def dictionary_line(instruction: Instruction) -> str:
    """Return a line that asks for the same, in jieba's form if that can hold it."""
    word, count, tag = instruction.entry
    if instruction.is_cut:
        return f"{word} 0"
    if _SEPARATOR.search(word) or not re.fullmatch("[a-z]*", tag):
        return f"{word}\t{count}\t{tag}".rstrip()
    return " ".join(filter(None, [word, str(count or ""), tag]))


def jieba_tag(entry: Entry) -> str:
    """Return jieba's flag. It would take a tag with capitals for a part of the word."""
    if re.fullmatch("[a-z]+", entry.tag):
        return entry.tag
    return FLAG_OF_KIND.get(entry.kind) or FLAG_OF_POS.get(universal_pos(entry.tag), "")


def ik_lines(entries: Sequence[Entry]) -> list[str]:
    """Return half-width, lower-case words, since IK normalizes its text but not its dictionary.

    A capital survives if it was full-width, or if enable_lowercase is off, so both are written.
    """
    narrowed = [(entry.text.translate(_HALF_WIDTH), entry.count) for entry in entries]
    _warn_of_cut("IK", [word for word, _ in narrowed if not _IK_WORD.fullmatch(word)])
    counts = {form: n for word, n in narrowed for form in (word.translate(_LOWER_CASE), word)}
    return [_word_line(form, count) for form, count in counts.items()]


def list_lines(entries: Sequence[Entry]) -> list[str]:
    return [_word_line(entry.text, entry.count) for entry in entries]


def ruler_patterns(entries: Sequence[Entry]) -> Iterator[Record]:
    """Yield a phrase pattern and some token patterns for each entry.

    A ruler tokenizes a phrase without context, so a pipeline that merges unknown words may cut it
    differently in a sentence. The token patterns match the word in those other forms.
    """
    for entry in entries:
        word, label = entry.text, entry.kind.upper()
        yield {"label": label, "pattern": word}
        for tokens in _splits(word) if len(word) <= _MAX_LENGTH_FOR_SPLITS else [[word]]:
            yield {"label": label, "pattern": [{"ORTH": token} for token in tokens]}


def _splits(word: str) -> Iterator[list[str]]:
    """Yield every way to cut a word into tokens, starting with the whole word."""
    yield [word]
    for at in range(1, len(word)):
        yield from ([word[:at], *rest] for rest in _splits(word[at:]))


def _word_line(word: str, count: int) -> str:
    """Return a line that our dictionary reader takes for just this word.

    Whatever follows a space or a comma may be read as a count or a tag, as in `Windows 11`. A tab
    after the word prevents that, and other tools strip it.
    """
    if not _SEPARATOR.search(word):
        return word
    # A trailing tab is not enough for `雾岭,n`, which looks like CSV, or for `雾岭 11 n`, which
    # looks like a line of jieba's pasted into a cell. These need a second field.
    needs_count = _DELIMITER.search(word) or split_cells([word], False).word != word
    return f"{word}\t{count}" if needs_count else f"{word}\t"


def _warn_of_cut(tool: str, words: list[str]) -> None:
    if words:
        warnings.warn(
            f"{tool} will cut {len(words):,} of these words whatever its dictionary says, since it "
            f"joins no spaces, most marks or rare characters: {excerpt('、'.join(words[:20]), 60)}",
            stacklevel=2,
        )
