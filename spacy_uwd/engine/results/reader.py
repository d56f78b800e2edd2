"""The results as a Doc keeps them: one dict of plain data, by character offset.

Offsets outlive merging, and plain data crosses processes. docs/formats.md lists the fields.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from operator import attrgetter
from typing import Any, ParamSpec, TypeVar

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import require, require_strings
from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.model import Stage
from spacy_uwd.engine.results.alignment import (
    proposals_from_original,
    values_from_original,
)
from spacy_uwd.engine.results.constants import PROPOSAL_WIDTH
from spacy_uwd.engine.results.validation import (
    checked_words,
    take_flags,
    take_proposals,
)
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.lexicon.soft_words import require_mention
from spacy_uwd.lexicon.user import DictionaryMatches
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.stages.verification.verifier import Sources

Results = dict[str, Any]
# The field by which a later stage knows that this one, or its stand-in, has run.
OUTPUTS = {Stage.DETECTOR: "improper", Stage.EXTRACTOR: "proposals", Stage.VERIFIER: "words"}
# The dictionary's matches, if all stages ran at once. "edits" tells that the tokens are pieces.
ONE_STEP_MATCHES = "one_step_edits"
# An enum is slow to give its members, and short texts feel that.
_, _DETECTOR, _EXTRACTOR, _ = Stage
_WORD_ROW = attrgetter(*(field.name for field in fields(UnknownWord)))
_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")


def refusing_damage(read: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
    """Decorate a function that reads a Doc's results, to report its errors as damage."""

    @wraps(read)
    def checked(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Value:
        try:
            return read(*arguments, **options)
        except InputError:
            raise
        except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
            raise damaged_results() from error

    return checked


def damaged_results() -> InputError:
    return InputError("the results in this Doc are damaged; run the pipeline on doc.text again")


@refusing_damage
def restore(analysis: Analysis, stage: Stage, results: Results) -> None:
    """Read what a stage needs, since another component may have changed it."""
    tokens = analysis.tokens
    if stage > _DETECTOR:
        flags = bytes(flags_of(results) or results["length"])
        take_flags(tokens, values_from_original(tokens.text, flags, 1))
    if stage > _EXTRACTOR:
        analysis.sources = sources = _sources_of(results)
        rows = proposals_from_original(tokens.text, results["proposals"])
        cells = numbers(bytearray(memoryview(rows)), PROPOSAL_WIDTH)
        analysis.proposals = take_proposals(tokens, cells, len(sources))


def flags_of(results: Results) -> bytes | bytearray:
    flags = results.get("improper", b"")
    require(isinstance(flags, bytes | bytearray), "the flags are no bytes")
    require(len(flags) == results["length"] if "improper" in results else True, "too few flags")
    return flags  # type: ignore[no-any-return]


@refusing_damage
def words_of(results: Results) -> list[UnknownWord]:
    return checked_words(results["words"], results["length"]) if "words" in results else []


def word_rows(words: list[UnknownWord]) -> list[tuple[Any, ...]]:
    """The words as plain tuples, since a stored Doc must name no class of ours."""
    return [*map(_WORD_ROW, words)]


@refusing_damage
def matches_of(results: Results, field: str = "edits") -> DictionaryMatches | None:
    """What the user's dictionary matched when the text was cut, if the results have that."""
    if field not in results:
        return None
    matches = DictionaryMatches(*results[field])
    for _, _, *said in matches.learned:
        require_mention(*said)
    learned = [(start, end, tag) for start, end, _, tag, *_ in matches.learned]
    for start, end, tag in [*matches.own, *matches.suggested, *learned]:
        require(0 <= int.__index__(start) < int.__index__(end) <= results["length"], "outside")
        require_strings([tag])
    require_strings([*matches.blocked, *matches.known])
    return matches


def numbers(data: bytes | bytearray, width: int = 1) -> memoryview:
    view = memoryview(data).cast("i")
    require(len(view) % width == 0, "a row is cut short")
    return view


def to_numbers(values: list[int]) -> bytes:
    return array("i", values).tobytes()


def _sources_of(results: Results) -> Sources:
    """Return the extractor's own tuple if possible, since the verifier caches tables for it."""
    sources: Sources = results["sources"]
    if sources is (known := _checked[0]):
        return known
    checked = tuple((name, kind, action) for name, kind, action in sources)
    for name, kind, action in checked:
        require(type(name) is type(action) is str and kind in KINDS, "a source has no kind")
    known = sources if sources == checked else checked
    _checked[0] = known
    return known


# The latest sources that were found sound.
_checked: list[Sources] = [()]
