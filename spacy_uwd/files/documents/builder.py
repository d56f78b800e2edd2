"""Turn the text that a format's reader extracted into passages."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from spacy_uwd.core.errors import excerpt
from spacy_uwd.files.documents.masks import MaskedText
from spacy_uwd.files.documents.passages import (
    Passage,
    RecordText,
    make_blocks,
    split_record,
    split_text,
)
from spacy_uwd.files.documents.repair import repair


class PassageBuilder:
    """Repairs text, splits it into passages, and tells the user what it did."""

    def __init__(
        self, unit: str, limit: int, repairs: bool, notify: Callable[[str], object]
    ) -> None:
        self.notify = notify
        self._unit = unit
        self._limit = limit
        self._repairs = repairs
        self._reported: set[str] = set()

    def from_text(
        self, parts: Iterable[MaskedText], source: str, lines_are_paragraphs: bool = False
    ) -> Iterator[Passage]:
        """Build passages from the consecutive parts of one file's text.

        A blank line ends a paragraph. With `lines_are_paragraphs`, every line break does.
        """
        unit = "line" if lines_are_paragraphs and self._unit == "paragraph" else self._unit
        repaired = (self._repair(block, source) for block in make_blocks(parts))
        return split_text(repaired, source, unit, self._limit)

    def from_wrapped_text(self, text: str, wraps: Sequence[int], source: str) -> Iterator[Passage]:
        """Build passages from a text whose hard wraps are known. `wraps` has their offsets."""
        return split_text(
            [self._repair(MaskedText(text), source, wraps)], source, self._unit, self._limit
        )

    def from_records(self, records: Iterable[RecordText], source: str) -> Iterator[Passage]:
        """Build passages from records. Each is one document."""
        for record in records:
            text = self._repair(MaskedText(record.text), source)
            yield from split_record(text, source, record, self._limit)

    def report_guessed_field(self, source: str, name: str) -> None:
        """Tell the user which field was guessed to hold the text, once for each name."""
        if (choice := f"reading the field {excerpt(name)}") not in self._reported:
            self._reported.add(choice)
            self.notify(f"{choice}, first in {source}; --text-field names another")

    def report_unread_fields(self, source: str, names: Sequence[str]) -> None:
        """Tell the user of fields that hold Chinese sentences but are not read, once for each."""
        listed = ", ".join(map(excerpt, names[:5]))
        if (loss := f"the Chinese sentences in {listed} are not read") not in self._reported:
            self._reported.add(loss)
            self.notify(f"{loss}, first in {source}; --text-field names the field to read")

    def _repair(self, text: MaskedText, source: str, wraps: Sequence[int] = ()) -> MaskedText:
        """Hide stray spaces and hard wraps, and report each kind of repair the first time."""
        if not self._repairs or not ((repaired := repair(text.text)).removed or wraps):
            return text
        counts = {
            "closed up spaced characters": repaired.unspaced,
            "joined hard-wrapped lines": repaired.unwrapped or len(wraps),
        }
        if new := [kind for kind, count in counts.items() if count and kind not in self._reported]:
            self._reported.update(new)
            self.notify(f"{' and '.join(new)}, first in {source}; --no-repair turns this off")
        return text.without(chain(repaired.removed, wraps))
