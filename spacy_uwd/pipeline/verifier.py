"""The uwd_verifier component."""

from __future__ import annotations

from collections.abc import Iterable

from spacy.tokens import Doc, Span
from spacy.training import Example

from spacy_uwd.core.errors import require_choice, require_fraction
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.results import SPAN_KEY, numbers, required_results
from spacy_uwd.pipeline.scoring import score_extraction
from spacy_uwd.pipeline.stored import Stored
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.pipeline.transfer import proposal_rows, take_flags, take_proposals, verdict_rows
from spacy_uwd.verification.constants import REASONS
from spacy_uwd.verification.verifier import METHODS, Verifier


class VerifierComponent(Component, Stored):
    _PARTS = ("verifier",)

    def __init__(self, tokenizer: Tokenizer, name: str, *, threshold: float, method: str) -> None:
        super().__init__(name)
        require_fraction("threshold", threshold)
        require_choice("method", method, METHODS)
        self._tokenizer = tokenizer
        self._threshold = threshold
        self._method = method

    def __call__(self, doc: Doc) -> Doc:
        verifier: Verifier = self._built()
        results = required_results(doc, "proposals", self.name, "uwd_extractor")
        tokens = self._tokenizer._analysis(doc)
        take_flags(tokens, bytes(results.get("improper") or results["length"]))
        sources = results["sources"]
        if type(sources) is not tuple:
            sources = tuple(map(tuple, sources))
        proposals = take_proposals(tokens, numbers(bytearray(results["proposals"])), len(sources))
        blocked = self._tokenizer._owner(doc)._models.segmenter.user.blocked_hashes
        candidates, words, ranges = verifier.verify(tokens, proposals, sources, blocked)
        results.update(
            proposals=proposal_rows(tokens, proposals),
            verdicts=verdict_rows(candidates),
            tags=tuple(tokens.lexicon.tagset.names),
            reasons=REASONS,
            words=words,
        )
        pairs = zip(ranges, words, strict=True)
        doc.spans[SPAN_KEY] = [Span(doc, first, stop, word[3]) for (first, stop), word in pairs]
        return doc

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, float | None]:
        return score_extraction(examples, self._tokenizer.lexicon)

    def _build(self) -> Verifier:
        tagger = self._tokenizer._models.tagger
        return self._read("verifier", lambda s: Verifier(s, tagger, self._threshold, self._method))
