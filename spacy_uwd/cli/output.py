"""Writing records as a table, JSON Lines, CSV or a page."""

from __future__ import annotations

import csv
import io
import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from spacy_uwd.core.errors import InputError, writing_to
from spacy_uwd.core.storage import replacing
from spacy_uwd.files.tabular import guard_cell

Record = dict[str, Any]
RECORD_FORMATS = ("table", "jsonl", "csv")
# These would move a terminal's cursor.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


@contextmanager
def opened(path: Path | None) -> Iterator[TextIO]:
    """Files and pipes get UTF-8; a terminal gets escapes for what it cannot show."""
    if path is None or str(path) == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
            sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")
        with writing_to("standard output"):
            yield sys.stdout
            sys.stdout.flush()
    elif path.is_dir():
        raise InputError(f"{path} is a folder; name a file to write")
    elif path.exists() and not path.is_file():
        # A device or a named pipe must not be replaced.
        with writing_to(path), _text_file(path) as stream:
            yield stream
    else:
        with replacing(path.resolve()) as temporary, _text_file(temporary) as stream:
            yield stream


def write_records(
    stream: TextIO,
    output_format: str,
    records: Iterable[Record],
    fields: Sequence[str],
    shown: Sequence[str],
) -> None:
    """CSV has all `fields`, and a table only those `shown`."""
    if output_format == "jsonl":
        stream.writelines(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
    elif output_format == "csv":
        # Without a byte order mark, Excel reads the file in the system's code page.
        stream.write("\ufeff")
        writer = csv.writer(stream)
        writer.writerow(fields)
        writer.writerows([guard_cell(_cell(r[field])) for field in fields] for r in records)
    else:
        stream.write(table([shown, *([r[field] for field in shown] for r in records)]))


def table(rows: Iterable[Sequence[object]], indent: str = "") -> str:
    from wcwidth import wcswidth

    cells = [[_CONTROL.sub(" ", _cell(value)) for value in row] for row in rows]
    widths = [max(map(wcswidth, column)) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join(
            cell + " " * (width - wcswidth(cell)) for cell, width in zip(row, widths, strict=True)
        )
        for row in cells
    )
    return "".join(f"{indent}{line.rstrip()}\n" for line in lines)


def write_page(stream: TextIO, template: str, **values: object) -> None:
    # Most commands write no page, and should start quickly.
    from jinja2 import Environment, PackageLoader, StrictUndefined

    loader = PackageLoader("spacy_uwd.cli")
    pages = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    pages.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    stream.writelines(pages.get_template(template).generate(values))


def _text_file(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", errors="backslashreplace", newline="")


def _cell(value: object) -> str:
    if isinstance(value, list | tuple):
        return "; ".join(map(str, value))
    return f"{value:.2f}" if isinstance(value, float) else str(value)
