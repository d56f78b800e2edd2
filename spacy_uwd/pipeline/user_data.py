"""Where a Doc keeps our results."""

from __future__ import annotations

from typing import Any

import cython
from spacy.tokens import Doc

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import FORMAT_VERSION, require_version
from spacy_uwd.engine.model import Stage
from spacy_uwd.engine.results.reader import OUTPUTS, Results, damaged_results
from spacy_uwd.engine.results.writer import new_results

if not cython.compiled:
    from spacy_uwd.core.native import Flag, Int

KEY = "spacy_uwd"


@cython.ccall
def results_of(doc: Doc) -> dict[str, Any]:
    """Return the Doc's results, which are empty if no stage has run."""
    found = doc.user_data.get(KEY)
    if found is None:
        return {}
    if type(found) is not dict:
        raise damaged_results()
    results: dict[str, Any] = found
    version, length = results.get("version"), results.get("length")
    if type(version) is int and version != FORMAT_VERSION:
        require_version(version, "this Doc")
    if type(version) is not int or type(length) is not int:
        raise damaged_results()
    # Span.as_doc can copy the results of a longer text.
    return results if length == text_length(doc) else {}


def results_for_writing(doc: Doc) -> Results:
    results: Results = results_of(doc)
    if not results:
        results = doc.user_data[KEY] = new_results(text_length(doc))
    return results


def require_stage(doc: Doc, results: Results, stage: Stage, component: str) -> None:
    """Check that a stage has run, or a component that stands in for it."""
    has_run = OUTPUTS[stage] in results if stage in OUTPUTS else _has_tags(doc)
    # An empty Doc has no token to set a tag or a flag on.
    if not has_run and (len(doc) or stage > Stage.DETECTOR):
        provider = f"uwd_{stage.name.lower()}"
        raise InputError(
            f"{component} needs the results of {provider}; enable that component, or add it with "
            f'nlp.add_pipe("{provider}", source=spacy_uwd.load(), before="{component}")'
        )


@cython.cfunc
def _has_tags(doc: Doc) -> Flag:
    return bool(len(doc) and (doc[0].tag or doc.has_annotation("TAG")))


@cython.ccall
def text_length(doc: Doc) -> Int:
    """Return the offset of the end of the last token."""
    size: Int = len(doc)
    if not size:
        return 0
    last = doc[size - 1]
    start: Int = last.idx
    return start + len(last)
