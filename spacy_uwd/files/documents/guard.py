"""Tell the user when a file of any format yields no Chinese text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.text.characters import HAN_CHARACTER

_WRONG_FIELD = "it may be in another field, which --text-field names"
_IN_PICTURES = "it may be in pictures, which need OCR"
_NO_CUES = "it may lie outside the cues, which --input-format text would show"
_LIKELY_CAUSES = {
    "jsonl": _WRONG_FIELD,
    "json": _WRONG_FIELD,
    "csv": _WRONG_FIELD,
    "tsv": _WRONG_FIELD,
    "xlsx": "it may be in a hidden sheet, or in another column, which --text-field names",
    "docx": _IN_PICTURES,
    "epub": _IN_PICTURES,
    "pdf": "its pages may be scans, or its fonts may lack a Unicode map; run OCR on it",
    "html": "a script may load it; save the page from a browser once it shows",
    "markdown": "it may be in code or front matter, which --input-format text reads",
    "srt": _NO_CUES,
    "vtt": _NO_CUES,
}
_DEFAULT_CAUSE = "it may be in another language, or need another --encoding or --input-format"


def guarded(
    passages: Iterable[Passage], source: str, format_name: str, notify: Callable[[str], object]
) -> Iterator[Passage]:
    """Yield one file's passages, and then give a notice if none had Chinese."""
    has_text = has_chinese = False
    for passage in passages:
        if not has_chinese:
            has_text = has_text or bool(passage.text.strip())
            has_chinese = bool(HAN_CHARACTER.search(passage.text))
        yield passage
    if not has_chinese:
        is_empty = format_name == "text" and not has_text
        cause = "it is empty" if is_empty else _LIKELY_CAUSES.get(format_name, _DEFAULT_CAUSE)
        notify(f"{source} gave no Chinese text; {cause}")
