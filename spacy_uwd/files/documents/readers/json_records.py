"""Read the texts in the records of JSON and JSON Lines files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from spacy_uwd.core.errors import InputError, bad_line, excerpt
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import Passage, RecordText
from spacy_uwd.files.documents.readers.json_fields import (
    groups_of,
    leaves,
    named_texts,
    nested_part,
    row_labels,
    strings_by_key,
    texts_at_path,
)
from spacy_uwd.files.documents.readers.json_parser import Records, parse_json, parse_json_lines
from spacy_uwd.files.documents.readers.text_fields import (
    SAMPLED_RECORDS,
    find_field,
    guess_text_field,
    is_prose,
    missing_field_message,
)
from spacy_uwd.text.characters import HAN_CHARACTER

_MULTILINE_JSON = re.compile(r"\s*(?:\[\s*\{|[\[{] *\n)")
# A field that so many records lack from the start is taken to be misnamed.
_MAX_LEADING_GAPS = 10_000
# Each record may be a whole book.
_MAX_BATCH_CHARACTERS = 1_000_000


def read_json(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    return _read_records(parse_json(file.chunks(), file.source), file, builder)


def read_json_lines(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    # A file named .jsonl may really hold an array or indented JSON.
    if not file.is_format_explicit and _MULTILINE_JSON.match(file.head):
        return read_json(file, builder)
    return _read_records(parse_json_lines(file.lines(), file.source), file, builder)


def _read_records(records: Records, file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    texts = _RecordTexts(file, builder).read(_as_rows(records, file.text_field))
    return builder.from_records(texts, file.source)


def _as_rows(records: Records, field: str | None) -> Records:
    """Turn a table that is stored by column, with numbered rows, into a record for each row."""
    for number, record in records:
        labels = row_labels(record)
        names_a_row = field is not None and field.rpartition(".")[2] in labels
        if labels and all(map(str.isdecimal, labels)) and not names_a_row:
            for label in labels:
                yield number, {name: column[label] for name, column in record.items()}
        else:
            yield number, record


class _RecordTexts:
    """Chooses the texts of one file's records, and reports what it leaves out."""

    def __init__(self, file: InputFile, builder: PassageBuilder) -> None:
        self._source, self._field, self._builder = file.source, file.text_field, builder
        self._by = file.group_field
        self._guessed: str | None = None
        self._has_named_chinese = False

    def read(self, records: Records) -> Iterator[RecordText]:
        gaps, first_gap, has_field = 0, (0, None), False
        first_ungrouped, has_group = None, not self._by
        for number, record, values in self._values(records):
            if values:
                has_field = True
                groups = groups_of(record, values, self._by) if self._by else [""] * len(values)
                has_group = has_group or any(group is not None for group in groups)
                first_ungrouped = None if has_group else first_ungrouped or (number, record)
                for value, group in zip(values, groups, strict=True):
                    yield RecordText(number, self._text(value, number), self._text(group, number))
            elif record:
                first_gap = first_gap if gaps else (number, record)
                gaps += 1
                if gaps >= _MAX_LEADING_GAPS and not has_field:
                    break
        if gaps and not has_field:
            raise self._missing_field_error(*first_gap)
        if first_ungrouped:
            problem = missing_field_message(_field_names(first_ungrouped[1]), self._by)
            raise bad_line(
                self._source, first_ungrouped[0], problem.replace("--text-field", "--by")
            )
        if gaps:
            name = excerpt(self._field or self._guessed or "text")
            count = "1 record was" if gaps == 1 else f"{gaps:,} records were"
            self._builder.notify(
                f"{self._source}: {count} skipped for lack of the field {name}, "
                f"first on line {first_gap[0]}; --text-field names another"
            )

    def _values(self, records: Records) -> Iterator[tuple[int, Any, list[Any]]]:
        """Yield each record with its line and the values of its text field."""
        is_first = True
        while batch := self._next_batch(records):
            sample = [(record, named) for _, record, named in batch]
            if not (self._field or self._guessed):
                self._guess(sample)
            path = self._field or self._guessed
            chosen = [self._choose(record, named, path) for record, named in sample]
            if is_first and not self._field:
                self._report_unread([record for record, _ in sample], chosen)
            is_first = False
            for (number, record, _), values in zip(batch, chosen, strict=True):
                yield number, record, values

    def _next_batch(self, records: Records) -> list[tuple[int, Any, list[Any] | None]]:
        """Return enough records to guess a field from, each with its line and its named texts."""
        batch, size = [], 0
        for number, record in records:
            named = named_texts(record, self._field)
            batch.append((number, record, named))
            size += sum(len(str(value)) for value in named or ())
            if len(batch) == SAMPLED_RECORDS or size > _MAX_BATCH_CHARACTERS:
                break
        return batch

    def _choose(self, record: Any, named: list[Any] | None, path: str | None) -> list[Any]:
        if named is None:
            return texts_at_path(record, path) if path else []
        if self._guessed and not _has_chinese(named):
            return texts_at_path(nested_part(record), self._guessed) or named
        return named

    def _guess(self, sample: list[tuple[Any, list[Any] | None]]) -> None:
        """Guess the field for the records in which a default name such as `text` is no help."""
        self._has_named_chinese |= any(_has_chinese(named or ()) for _, named in sample)
        columns = strings_by_key(record for record, named in sample if named is None)
        default = find_field(list(columns), None)
        guess = guess_text_field(columns)
        if guess and self._has_named_chinese and not any(map(is_prose, columns[guess])):
            # In a record that only lacks its text, a name or a label must not stand in for it.
            guess = None
        guess = guess or (None if default is None else list(columns)[default])
        if not (guess or self._has_named_chinese):
            # In an API's response, `text` may be only a status beside the array of records.
            arrays = (
                {name: value for name, value in nested_part(r).items() if isinstance(value, list)}
                for r, named in sample
                if named is not None
            )
            guess = guess_text_field(strings_by_key(arrays))
        if guess:
            self._guessed = guess
            self._builder.report_guessed_field(self._source, guess)

    def _report_unread(self, records: list[Any], chosen: list[list[Any]]) -> None:
        """Name the nested fields whose Chinese sentences are not among the chosen texts."""
        unread: dict[str, None] = {}
        for record, values in zip(records, chosen, strict=True):
            read = {value for value in values if isinstance(value, str)}
            for path, value in leaves(nested_part(record)) if values else ():
                is_new = isinstance(value, str) and value not in read
                if is_new and is_prose(value) and value not in str(values[0]):
                    unread[".".join(path)] = None
        if unread:
            self._builder.report_unread_fields(self._source, list(unread))

    def _text(self, value: Any, number: int) -> str:
        try:
            return "" if value is None else str(value).encode().decode()
        except UnicodeError:
            problem = "a \\u escape is half a character; remove it"
            raise bad_line(self._source, number, problem) from None

    def _missing_field_error(self, number: int, record: Any) -> InputError:
        problem = missing_field_message(_field_names(record), self._field or self._guessed)
        if row_labels(record):
            problem += ", or if pandas wrote the file, save it with orient='records'"
        return bad_line(self._source, number, problem)


def _field_names(record: Any) -> list[str]:
    return list(dict.fromkeys(path[-1] for path, _ in leaves(record) if path))


def _has_chinese(values: Iterable[Any]) -> bool:
    return any(isinstance(value, str) and HAN_CHARACTER.search(value) for value in values)
