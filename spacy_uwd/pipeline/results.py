"""Where a Doc keeps our results."""

from __future__ import annotations

from spacy.tokens import Doc

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import require_version
from spacy_uwd.engine.model import Stage
from spacy_uwd.engine.results import OUTPUTS, Results, damaged_results, new_results

KEY = "spacy_uwd"


def results_of(doc: Doc) -> Results:
    """Empty if no stage has run."""
    results = doc.user_data.get(KEY)
    if results is None:
        return {}
    if not (type(results) is dict and type(results.get("version")) is int):
        raise damaged_results()
    require_version(results["version"], "this Doc")
    if type(results.get("length")) is not int:
        raise damaged_results()
    # Span.as_doc can copy the results of a longer text.
    return results if results["length"] == text_length(doc) else {}


def results_for_writing(doc: Doc) -> Results:
    results = results_of(doc)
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


def _has_tags(doc: Doc) -> bool:
    return bool(len(doc) and (doc[0].tag or doc.has_annotation("TAG")))


def text_length(doc: Doc) -> int:
    """Up to the end of the last token."""
    if not len(doc):
        return 0
    last = doc[-1]
    return last.idx + len(last)
