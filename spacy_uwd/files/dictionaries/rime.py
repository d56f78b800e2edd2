"""Rime's .dict.yaml: a YAML header between `---` and `...`, and then rows with tabs."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.files.dictionaries.checks import Notices
from spacy_uwd.files.dictionaries.fields import RawEntry
from spacy_uwd.files.dictionaries.tables import HeaderColumns

_MAX_HEADER_LINES = 5000
_MAX_HEADER_CHARACTERS = 200_000
_DEFAULT_COLUMNS = ["text", "code", "weight"]


def is_rime(name: str, lines: Sequence[str]) -> bool:
    """Return whether this is a Rime file. `lines` are its first, without blanks and comments."""
    has_header = any(line.startswith("name:") for line in lines) and "..." in map(str.strip, lines)
    return has_header or name.lower().removesuffix(".gz").endswith(".dict.yaml")


def read_rime(lines: Iterator[tuple[int, str]], notices: Notices) -> Iterator[tuple[int, RawEntry]]:
    """Yield an entry for each row.

    A word has one row for each pronunciation. Each entry has the sum of the word's weights so far.
    """
    columns = _read_header(lines, notices)
    weights: dict[str, int] = {}
    has_comments = True
    for number, line in lines:
        if has_comments and line.lstrip(" ").startswith("#"):
            has_comments = line.strip() != "# no comment"
        elif line.strip():
            word, weight, *_ = columns.split([cell.strip() for cell in line.split("\t")])
            if weight.isdecimal() and len(weight) < 16:
                weights[word] = weights.get(word, 0) + int(weight)
            elif weight and not weight.endswith("%"):
                yield number, RawEntry(word, weight)
                continue
            yield number, RawEntry(word, str(weights.get(word, "")))


def _read_header(lines: Iterator[tuple[int, str]], notices: Notices) -> HeaderColumns:
    header = _parse_yaml_header(lines, notices.source)
    names = header.get("columns") or _DEFAULT_COLUMNS
    if not isinstance(names, list) or "text" not in names:
        raise InputError(f"{notices.source}: the header's columns have no text; add it to them")
    if isinstance(tables := header.get("import_tables"), list) and tables:
        listed = excerpt(", ".join(name for name in tables if isinstance(name, str)), 120)
        notices.add("imports", None, f"its import_tables, {listed}, are not read; name them too")
    weight = names.index("weight") if "weight" in names else None
    return HeaderColumns(names.index("text"), weight, None, len(names), len(names))


def _parse_yaml_header(lines: Iterator[tuple[int, str]], source: str) -> dict[Any, Any]:
    kept = []
    for _, line in islice(lines, _MAX_HEADER_LINES):
        if line.strip() == "...":
            break
        # Rime allows tabs before a comment, but YAML does not.
        kept.append("" if line.strip() == "---" else line.replace("\t", " ").rstrip())
    else:
        raise InputError(f"{source}: Rime's header has no end; put a line of ... after it")
    # Most commands read no such file, and should start quickly.
    import srsly

    text = "\n".join(kept)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            header = srsly.yaml_loads(text) if len(text) <= _MAX_HEADER_CHARACTERS else None
    # The YAML parser raises many different exception classes.
    except Exception:
        header = None
    if not isinstance(header, dict):
        raise InputError(f"{source}: Rime's header is not valid YAML; mend the lines above ...")
    return header
