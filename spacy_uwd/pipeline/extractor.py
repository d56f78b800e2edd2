"""The uwd_extractor component."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.core.errors import require_choice
from spacy_uwd.extraction.extractor import FAMILIES, Extractor
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.results import required_results, results_for_writing
from spacy_uwd.pipeline.scoring import score_candidates
from spacy_uwd.pipeline.stored import Stored
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.pipeline.transfer import proposal_rows, take_flags


class ExtractorComponent(Component, Stored):
    _PARTS = ("extractor", "rules")

    def __init__(
        self,
        tokenizer: Tokenizer,
        name: str,
        *,
        sources: Sequence[str],
        rules: str | None,
        least_pair_count: int,
    ) -> None:
        super().__init__(name)
        for family in sources:
            require_choice("each of sources", family, FAMILIES)
        self._tokenizer = tokenizer
        self._families = tuple(sources)
        self._rules = rules
        self._least_pair_count = least_pair_count

    def __call__(self, doc: Doc) -> Doc:
        extractor: Extractor = self._built()
        if len(doc):
            results = required_results(doc, "improper", self.name, "uwd_detector")
        else:
            results = results_for_writing(doc)
        tokens = self._tokenizer._analysis(doc)
        take_flags(tokens, bytes(results.get("improper", b"")))
        rows = proposal_rows(tokens, extractor.propose(tokens))
        results.update(proposals=rows, sources=extractor.sources, verdicts=b"")
        return doc

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, float | None]:
        return score_candidates(examples, self._tokenizer.lexicon)

    def __getstate__(self) -> dict[str, object]:
        # The stored copy of the rules is what this pipeline runs, whatever became of the file.
        return super().__getstate__() | ({"_rules": None} if self._parts else {})

    def _build(self) -> Extractor:
        tagset = self._tokenizer._models.segmenter.lexicon.tagset
        rules = self._current_rules(self._rules)
        settings = (self._families, self._least_pair_count)
        return self._read("extractor", lambda state: Extractor(state, rules, tagset, *settings))
