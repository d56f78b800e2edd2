"""Read entity files in the CoNLL style: a word and its label on each line."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spacy_uwd.core.errors import bad_line, excerpt
from spacy_uwd.files.reader import Reader
from spacy_uwd.training.data.annotated import MODEL_LABELLED

_ALIASES = {
    "PER": "PER PERSON PER.NAM NAME NR",
    "LOC": "LOC LOCATION LOC.NAM GPE GPE.NAM FAC FACILITY PLACE NS",
    "ORG": "ORG ORGANIZATION ORGANISATION ORG.NAM COMPANY GOVERNMENT NT",
}
_KINDS = {alias: kind for kind, aliases in _ALIASES.items() for alias in aliases.split()}
# The prefixes of IOB, BIOES, BMES and BILOU.
_PREFIXED = re.compile(r"([BIMESLU])[-_](\S+)", re.IGNORECASE)
_OUTSIDE = ("O", "o", "-", "_")
_SAMPLED_ROWS = 5000
_CURE = "write a word and its label, such as B-PER or O, and a blank line after each sentence"


class Entity(NamedTuple):
    """A range of a sentence's words. The label is PER, LOC or ORG."""

    first: int
    stop: int
    label: str


class Labelled(NamedTuple):
    words: list[str]
    entities: list[Entity]
    # False if a model found the entities.
    is_gold: bool = True


class _Columns(NamedTuple):
    word: int
    label: int


class _Token(NamedTuple):
    line: int
    word: str
    prefix: str
    # Empty outside an entity.
    label: str


def read_labelled(path: str) -> Iterator[Labelled]:
    """Yield each sentence. A warning at the end names the labels that are ignored."""
    ignored: Counter[str] = Counter()
    first_line = 0
    for tokens, is_gold in _sentences(path):
        entities = []
        for first, stop, label in _spans(tokens):
            if kind := _KINDS.get(label.upper()):
                entities.append(Entity(first, stop, kind))
            else:
                ignored[label] += 1
                first_line = first_line or tokens[first].line
        yield Labelled([token.word for token in tokens], entities, is_gold)
    if ignored:
        listed = ", ".join(f"{label} ({count:,})" for label, count in ignored.most_common(20))
        warnings.warn(
            f"{path}, line {first_line}: these labels are ignored: {listed}; "
            "rename any that should be learned to PER, LOC or ORG",
            stacklevel=2,
        )


def _sentences(path: str) -> Iterator[tuple[list[_Token], bool]]:
    lines = [(number, line.rstrip()) for number, line in Reader().lines(path)]
    columns, tokens, is_gold = _detect_columns(lines, path), list[_Token](), True
    for number, line in lines:
        cells = _cells(line)
        is_break = not line or cells[0] == "-DOCSTART-" or line == MODEL_LABELLED
        if tokens and (is_break or (columns.word and cells[0] == "1")):
            yield tokens, is_gold
            tokens = []
        is_gold = is_gold and line != MODEL_LABELLED
        # A space in the text has a line with only its label.
        is_space = line[:1].isspace() and len(line.split()) == 1 and _is_label(line.strip())
        if is_break or is_space or _is_comment(cells, columns):
            continue
        if len(cells) <= columns.label or not cells[columns.word]:
            raise bad_line(path, number, f"{excerpt(line)} lacks a column; {_CURE}")
        tokens.append(_Token(number, cells[columns.word], *_split_label(cells[columns.label])))
    if tokens:
        yield tokens, is_gold


def _detect_columns(lines: Sequence[tuple[int, str]], path: str) -> _Columns:
    content = [(n, line) for n, line in lines if line and not line.lstrip().startswith("#")]
    rows = [_cells(line) for _, line in content[:_SAMPLED_ROWS]]
    if not rows:
        return _Columns(0, 1)
    ranks = {}
    for at in range(1, max(map(len, rows))):
        labels = [row[at] for row in rows if len(row) > at and _is_label(row[at])]
        if 2 * len(labels) >= len(rows):
            # A column of chunks, such as B-NP, looks like labels too.
            has_names = any(_split_label(label)[1].upper() in _KINDS for label in labels)
            ranks[at] = (has_names, len(labels), labels.count("O"))
    if not ranks:
        raise bad_line(path, content[0][0], f"no column holds labels; {_CURE}")
    label = max(ranks, key=ranks.__getitem__)
    is_numbered = label > 1 and 2 * sum(row[0].isdecimal() for row in rows) > len(rows)
    return _Columns(int(is_numbered), label)


def _spans(tokens: Sequence[_Token]) -> list[tuple[int, int, str]]:
    spans: list[tuple[int, int, str]] = []
    open_label = ""
    for at, (_, _, prefix, label) in enumerate(tokens):
        if label:
            continues = label == open_label and prefix not in "BSU"
            spans.append((spans.pop()[0] if continues else at, at + 1, label))
        open_label = "" if prefix in "ELSU" else label
    return spans


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t")] if "\t" in line else line.split()


def _split_label(cell: str) -> tuple[str, str]:
    """Return the prefix and the label. A label without a prefix continues, as in the IO scheme."""
    if match := _PREFIXED.fullmatch(cell):
        return match[1].upper(), match[2]
    return "I", "" if cell in _OUTSIDE else cell


def _is_label(cell: str) -> bool:
    return cell in ("O", "o") or cell.upper() in _KINDS or bool(_PREFIXED.fullmatch(cell))


def _is_comment(cells: Sequence[str], columns: _Columns) -> bool:
    """In `# O`, the number sign is a word."""
    is_row = not columns.word and len(cells) > columns.label and _is_label(cells[columns.label])
    return cells[0].startswith("#") and not is_row
