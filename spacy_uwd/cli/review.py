"""The data of the review page. The scripts in templates/ draw it."""

from __future__ import annotations

import hashlib
import json
import warnings
from collections.abc import Callable, Container, Mapping, Sequence
from typing import TextIO

import numpy as np

from spacy_uwd.cli.exports import dictionary_line
from spacy_uwd.cli.options import Inputs
from spacy_uwd.cli.output import write_page
from spacy_uwd.cli.pipelines import CommandPipeline
from spacy_uwd.cli.plain_words import in_plain_words, kind_name
from spacy_uwd.engine.entries import Entry
from spacy_uwd.files.dictionaries.reader import read_instructions
from spacy_uwd.files.paths import list_files
from spacy_uwd.lexicon.known import KnownWords
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.text.characters import fold, folding_table
from spacy_uwd.text.words import MAX_WORD_LENGTH

# Gives the words that the pipeline knows, and the lines of the user's dictionaries.
EarlierDecisions = Callable[[], tuple[Container[str], list[str]]]


def earlier_decisions(inputs: Inputs, pipeline: CommandPipeline) -> EarlierDecisions:
    """The files are read again only if a page is written."""

    def read() -> tuple[Container[str], list[str]]:
        lines: list[str] = []
        with warnings.catch_warnings():
            # Loading them has given the same warnings.
            warnings.simplefilter("ignore")
            for path in list_files([*(inputs.dictionary or ()), *(inputs.suggest or ())]):
                instructions = read_instructions(path, inputs.list_reader(pipeline, path))
                lines += map(dictionary_line, instructions)
        return KnownWords(pipeline.analyzer.base.lexicon, UserDictionary()), lines

    return read


def write_review(
    stream: TextIO,
    tagged: Sequence[tuple[Entry, str]],
    order: str,
    measures: Mapping[str, Sequence[str]],
    unit: str | None,
    earlier: EarlierDecisions | None,
) -> None:
    """Each entry comes with the tag to save it under. `measures` is what each order compares.

    `unit` is what the entries' document counts count, if that is known.
    """
    # Most reasons recur, so each is written once.
    reasons: dict[tuple[str, str], int] = {}
    known, lines = earlier() if earlier else ((), [])
    rows = [(*_row(entry, tag, reasons), entry.text in known) for entry, tag in tagged]
    # The key ignores the order of the words, so stored decisions survive a different --sort.
    words = json.dumps(sorted(entry.text for entry, _ in tagged))
    data = {
        "key": hashlib.sha256(words.encode()).hexdigest()[:20],
        "order": order,
        "measures": measures,
        "longest": MAX_WORD_LENGTH,
        "unit": unit,
        "kinds": [(kind, kind_name(kind)) for kind in sorted({entry.kind for entry, _ in tagged})],
        "folding": _folding(),
        "reasons": list(reasons),
        "rows": rows,
        "given": lines,
    }
    has_examples = any(entry.examples for entry, _ in tagged)
    write_page(stream, "review.html", data=data, has_examples=has_examples)


def _folding() -> tuple[str, str]:
    """Return the characters that `fold` changes, and what it makes of them."""
    table = folding_table()
    changed = "".join(map(chr, np.flatnonzero(table != np.arange(len(table)))))
    return changed, fold(changed)


def _row(entry: Entry, tag: str, reasons: dict[tuple[str, str], int]) -> tuple[object, ...]:
    """Return an entry's fields in the order in which review-words.js unpacks them."""
    folded = fold(entry.text)
    evidence = [
        (reasons.setdefault(in_plain_words(verdict), len(reasons)), verdict.confidence)
        for verdict in entry.evidence
    ]
    examples = [_around(example, folded) for example in entry.examples]
    numbers = (entry.count, entry.document_count, entry.confidence, entry.keyness)
    return entry.text, entry.kind, tag, *numbers, examples, evidence


def _around(example: str, folded: str) -> tuple[str, str, str]:
    """Split an example into the text before the word, the word, and the text after it."""
    text = fold(example)
    starts = [at for at in range(len(text)) if text.startswith(folded, at)]
    if not starts:
        return example, "", ""
    # An example is cut around its word, so of several places the middle one is likeliest.
    start = min(starts, key=lambda at: abs(2 * at + len(folded) - len(text)))
    end = start + len(folded)
    return example[:start], example[start:end], example[end:]
