"""Where a Doc keeps our results: one dict of plain data, by character offset.

Offsets outlive merging, and plain data crosses processes. docs/formats.md lists the fields.
"""

from __future__ import annotations

from array import array
from typing import Any

from spacy.tokens import Doc

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import FORMAT_VERSION, require_version

KEY = "spacy_uwd"
SPAN_KEY = "unknown_words"
Results = dict[str, Any]


def results_of(doc: Doc) -> Results:
    """Empty if no stage has run."""
    results: Results = doc.user_data.get(KEY) or {}
    if results:
        require_version(results["version"], "this Doc")
    # Span.as_doc can copy the results of a longer text.
    return results if results and results["length"] == text_length(doc) else {}


def results_for_writing(doc: Doc) -> Results:
    results = results_of(doc)
    if not results:
        results = doc.user_data[KEY] = {"version": FORMAT_VERSION, "length": text_length(doc)}
    return results


def required_results(doc: Doc, field: str, component: str, provider: str) -> Results:
    results = results_of(doc)
    if field not in results:
        raise missing_input(component, provider)
    return results


def missing_input(component: str, provider: str) -> InputError:
    return InputError(
        f"{component} needs the results of {provider}; enable that component, or add it with "
        f'nlp.add_pipe("{provider}", source=spacy_uwd.load(), before="{component}")'
    )


def text_length(doc: Doc) -> int:
    """Up to the end of the last token."""
    if not len(doc):
        return 0
    last = doc[-1]
    return last.idx + len(last)


def numbers(data: bytes | bytearray) -> memoryview:
    return memoryview(data).cast("i")


def to_numbers(values: list[int]) -> bytes:
    return array("i", values).tobytes()
