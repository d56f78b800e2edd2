"""Detect a file's encoding.

Byte statistics cannot tell a few words of Big5 from GBK. So the bytes are decoded in each candidate
encoding, and the result that looks most like Chinese wins.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from functools import cache

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.declarations import declared_encoding

# Counts the characters of a text that are in known words of two or more characters.
WordCoverage = Callable[[str], int]

ERROR_HANDLER = "spacy_uwd.extensions"
_BOMS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_CANDIDATE_ENCODINGS = ("gb18030", "big5", "utf-16-le", "utf-16-be")
# Files labelled with these encodings often use characters of the superset too.
_SUPERSETS = {"gbk": "gb18030", "gb2312": "gb18030"}
# Most Big5 files come from Windows, which maps these symbols to other code points.
_WINDOWS_SYMBOLS = str.maketrans("•､‾∼♁☉¥¢£￭", "‧﹑¯～⊕⊙￥￠￡▓")
_CYRILLIC_AND_KANA = "\u0400-\u04ff\u3041-\u30ff"
# These suggest a wrong encoding: bare radicals, and a lone kana or Cyrillic letter (except の).
_UNLIKELY = re.compile(
    f"[丶丿亅亠冂冖冫勹匸卩厶夊宀巛⼳广彐彡攴疒辵¨ˆ]|(?<![{_CYRILLIC_AND_KANA}])(?!の)[{_CYRILLIC_AND_KANA}](?![{_CYRILLIC_AND_KANA}])"
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE_CHARACTERS = 20_000
_MAX_STRAY_NULS = 3
_MIN_SCORE = 0.25
_MIN_SCORE_MARGIN = 0.2
# Pages are often converted without their declaration, so a far better reading overrules it.
_DECLARATION_MARGIN = 0.5


class NoTextError(InputError):
    """A file has no text to read. When a folder is read, such a file is skipped."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(f"{cause}; {remedy}" if remedy else cause)
        self.cause, self.remedy = cause, remedy


class NoDocumentError(NoTextError):
    """A file is no document at all: it is a picture, code or unknown binary data."""


def _decode_extension(error: UnicodeError) -> tuple[str, int]:
    """Handle a decoding error caused by Hong Kong's additions to Big5, or Windows' euro sign."""
    if isinstance(error, UnicodeDecodeError):
        pair = bytes(error.object[error.start : error.start + 2])
        if error.encoding == "gb18030" and pair[0] == 0x80:
            return "€", error.start + 1
        other = {"cp950": "big5hkscs", "big5hkscs": "cp950"}.get(error.encoding)
        if other and len(pair) == 2:
            text = pair.decode(other, "replace")
            if "\ufffd" not in text:
                return text, error.start + 2
    raise error


codecs.register_error(ERROR_HANDLER, _decode_extension)


def canonical_encoding(name: str) -> str:
    """Return the codec to use for an encoding that the user named."""
    try:
        "".encode(name)
        canonical = codecs.lookup(name).name
    except LookupError:
        raise InputError(
            f"there is no encoding {name!r}; try --encoding utf-8, gb18030, big5 or utf-16"
        ) from None
    return _SUPERSETS.get(canonical, canonical)


def encoding_from_bom(head: bytes) -> str | None:
    """Return the encoding that the byte-order mark shows, or None if there is no mark."""
    return next((name for bom, name in _BOMS if head.startswith(bom)), None)


def is_wide(encoding: str) -> bool:
    """Return whether text in this encoding may have NUL bytes."""
    return encoding.startswith(("utf-16", "utf-32"))


def decoder_for(
    encoding: str, sample: bytes, coverage: WordCoverage | None = None
) -> Callable[[bytes, bool], str]:
    """Return an incremental decoder, which takes a chunk and whether it is the last one.

    `sample` is used to choose the byte order of UTF-16 and UTF-32, and the variant of Big5.
    """
    if encoding in ("utf-16", "utf-32") and not encoding_from_bom(sample):
        decodings = {n: _decode(sample, n, False) for n in (f"{encoding}-le", f"{encoding}-be")}
        scores = {name: _score(text, coverage) if text else -1 for name, text in decodings.items()}
        encoding = max(scores, key=lambda name: scores[name])
    if encoding != "big5":
        return codecs.getincrementaldecoder(encoding)(ERROR_HANDLER).decode
    if _has_old_kana(sample):
        return decoder_for("cp950", sample)
    decode = decoder_for("big5hkscs", sample)
    return lambda data, last: decode(data, last).translate(_WINDOWS_SYMBOLS)


def _has_old_kana(sample: bytes) -> bool:
    """Return whether Big5 text has its kana and circled numbers at cp950's codes, not HKSCS's."""
    old, usual = (sample.decode(name, "replace") for name in ("cp950", "big5hkscs"))
    has_hong_kong_characters = old.count("\ufffd") > usual.count("\ufffd")
    is_likelier = len(_UNLIKELY.findall(old)) < len(_UNLIKELY.findall(usual))
    return is_likelier and not has_hong_kong_characters


def detect_encoding(
    sample: bytes, source: str, first_line: int, coverage: WordCoverage | None, is_complete: bool
) -> str:
    """Return the encoding of bytes that have no byte-order mark, or raise if it is unclear.

    `is_complete` is true if the sample reaches the end of the file.
    """
    utf8 = _decode(sample, "utf-8", is_complete)
    # GBK or Big5 is sometimes valid as two-byte UTF-8, but almost never as longer sequences.
    if utf8 is not None and max(utf8, default="") >= "\u0800":
        return "utf-8"
    decodings = {name: _decode(sample, name, is_complete) for name in _CANDIDATE_ENCODINGS}
    scores = {name: _score(text, coverage) for name, text in decodings.items() if text}
    if utf8 is not None:
        scores = {name: score for name, score in scores.items() if score > 0.9}
        if not scores or len(utf8) > 200:
            return "utf-8"
    elif b"\0" not in sample:
        scores["utf-8"] = _score(sample.decode("utf-8", "replace"), coverage)
    if declared := declared_encoding(sample):
        declared = canonical_encoding(declared)
        floor = max(scores.values(), default=0) - _DECLARATION_MARGIN
        if (text := _decode(sample, declared, is_complete)) and _score(text, coverage) >= floor:
            return declared
    ranked = sorted(scores, key=lambda name: -scores[name])
    if b"\0" in sample:
        best = scores[ranked[0]] if ranked else 0.0
        # UTF-8 with a stray NUL may also pass for poor UTF-16.
        narrow = _decode(sample.replace(b"\0", b" "), "utf-8", is_complete) or ""
        is_utf8 = max(narrow, default="") >= "\u0800" and _score(narrow, coverage) > best
        if best < _MIN_SCORE or is_utf8:
            raise nul_bytes_error(sample, source, first_line)
    if scores[ranked[0]] < _MIN_SCORE:
        line = first_line + sample.decode("utf-8", "replace").partition("\ufffd")[0].count("\n")
        raise bad_line(
            source,
            line,
            "this is not UTF-8, and reads as Chinese in no other encoding; "
            "if the file is text and not binary, name its encoding with --encoding",
        )
    if len(ranked) > 1 and scores[ranked[0]] - scores[ranked[1]] < _MIN_SCORE_MARGIN:
        first, second = ranked[:2]
        raise InputError(f"{source} could be {first} or {second}; say which with --encoding")
    return ranked[0]


def nul_bytes_error(sample: bytes, source: str, first_line: int) -> InputError:
    """Return the error for bytes with NULs: they are either damaged text or a binary file."""
    pieces = re.split(rb"\x00+", sample)
    rest = b"".join(pieces)
    texts = (_decode(rest, name, False) for name in ("utf-8", "gb18030", "big5"))
    is_text = len(pieces) <= _MAX_STRAY_NULS + len(rest) / 20 and any(
        text and _score(text, None) >= _MIN_SCORE for text in texts
    )
    if is_text or first_line > 1:
        return nul_error(pieces[0].decode("latin-1"), source, first_line)
    return NoDocumentError(
        f"{source} is a binary file", "save it as plain text, or name its --encoding"
    )


def nul_error(before: str, source: str, first_line: int) -> InputError:
    """Return the error for a NUL character that follows the text `before`."""
    line = first_line + len(re.findall(r"\r\n?|\n", before))
    return bad_line(
        source, line, "there is a NUL character; remove it, or name the right --encoding"
    )


def _decode(sample: bytes, encoding: str, is_complete: bool) -> str | None:
    try:
        text = decoder_for(encoding, sample)(sample, is_complete)
    except UnicodeError:
        return None
    return None if "\0" in text else text


@cache
def _common_characters() -> frozenset[str]:
    """Return the frequent (level 1) characters of GB 2312 and Big5, and Chinese punctuation."""
    gb = (bytes((a, b)) for a in range(0xB0, 0xD8) for b in range(0xA1, 0xFF))
    big5 = (bytes((a, b)) for a in range(0xA4, 0xC6) for b in range(0x40, 0xFF))
    common = {pair.decode("gb2312", "ignore") for pair in gb}
    common |= {pair.decode("big5", "ignore") for pair in big5}
    common |= {chr(code) for code in range(0xFF01, 0xFF5F)}
    return frozenset(common | set("\u3000。、「」『』《》【】“”‘’…—·‧"))


def _score(text: str, coverage: WordCoverage | None) -> float:
    """Score a text: about 1 for Chinese prose, 0.5 for random common characters, 0 for noise."""
    first = re.search(r"[^\x00-\x7f]", text)
    start = first.start() if first else 0
    text = text[start : start + _SAMPLE_CHARACTERS]
    if len(_CONTROL.findall(text)) > len(text) / 50:
        return 0.0
    non_ascii = [character for character in text if character > "\x7f"]
    if not non_ascii:
        return 1.0
    common = _common_characters()
    share = sum(character in common for character in non_ascii) / len(non_ascii)
    if coverage is None:
        return share * share
    return (share * share + min(1.0, 1.3 * coverage(text) / len(non_ascii))) / 2
