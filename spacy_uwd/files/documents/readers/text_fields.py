"""Find the field of a record, or the column of a table, that holds the text."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from spacy_uwd.core.errors import excerpt
from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.text.characters import HAN_CHARACTER, HAN_RANGES

SAMPLED_RECORDS = 200
_DEFAULT_FIELDS = ("text", "content", "body", "文本", "正文", "内容", "內容", "內文")
_PUNCTUATED_HAN = lazy_pattern(rf"[{HAN_RANGES}][，。！？；…,!?;]")
# Names, places and labels are shorter than this.
_MIN_PROSE_CHARACTERS = 9
_MIN_PROSE_SHARE = 0.3
# Called with the field's name when the field was guessed from its content.
OnGuess = Callable[[str], object]
_Key = TypeVar("_Key")


def find_field(names: list[str], field: str | None) -> int | None:
    """Return the index of `field`, or of a default name such as `text` if `field` is None."""
    if field in names:
        return names.index(field)
    plain = [name.strip().casefold() for name in names]
    wanted = [field.strip().casefold()] if field else _DEFAULT_FIELDS
    return next((plain.index(name) for name in wanted if name in plain), None)


def missing_field_message(names: list[str], field: str | None) -> str:
    choices = ", ".join(excerpt(name, 20) for name in names[:12])
    return f"there is no field {field or 'text'!r}; name one of {choices} with --text-field"


def is_prose(cell: str) -> bool:
    return (
        bool(_PUNCTUATED_HAN.search(cell))
        or len(HAN_CHARACTER.findall(cell[:200])) >= _MIN_PROSE_CHARACTERS
    )


def guess_text_field(columns: Mapping[_Key, Sequence[str]]) -> _Key | None:
    """Return the only field with Chinese, or else the only one with sentences, or else None."""
    chinese = {
        key: found for key, c in columns.items() if (found := list(filter(HAN_CHARACTER.search, c)))
    }
    prose = [
        key
        for key, cells in chinese.items()
        if len(chinese) == 1 or sum(map(is_prose, cells)) >= _MIN_PROSE_SHARE * len(cells)
    ]
    return prose[0] if len(prose) == 1 else None
