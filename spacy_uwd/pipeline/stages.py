"""A pipeline's stages without Docs: faster, and no vocabulary grows with the corpus."""

from __future__ import annotations

from dataclasses import dataclass
from importlib.metadata import version
from typing import TypeVar

from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery.shards import digest
from spacy_uwd.discovery.survey import Stages
from spacy_uwd.pipeline.detector import DetectorComponent
from spacy_uwd.pipeline.extractor import ExtractorComponent
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.pipeline.transfer import flag_likely
from spacy_uwd.pipeline.verifier import VerifierComponent
from spacy_uwd.verification.candidates import Candidates

_Component = TypeVar("_Component")


@dataclass(frozen=True)
class PipelineStages:
    """Can be pickled. Calling it gives what discovery works with."""

    tokenizer: Tokenizer
    detector: DetectorComponent
    extractor: ExtractorComponent
    verifier: VerifierComponent

    def __call__(self) -> Stages:
        return Stages(self.tokenizer._models.segmenter.lexicon, self.analyse)

    def analyse(self, text: str) -> Candidates:
        models, extractor = self.tokenizer._models, self.extractor._built()
        tokens = models.segmenter.segment(text)
        models.tagger.tag(tokens)
        detector = self.detector._built()
        if self.detector._least_chance is None:
            detector.apply_rules(tokens)
        else:
            flag_likely(tokens, detector.probabilities(tokens), self.detector._least_chance)
        blocked = models.segmenter.user.blocked_hashes
        verified = self.verifier._built().verify(
            tokens, extractor.propose(tokens), extractor.sources, blocked
        )
        return verified[0]  # type: ignore[no-any-return]

    def fingerprint(self) -> str:
        stages = (self.tokenizer, self.detector, self.extractor, self.verifier)
        plain = (str, int, float, tuple, type(None))
        settings = [
            (name, value)
            for stage in stages
            for name, value in sorted(vars(stage).items())
            if type(value) in plain and name != "_folder"
        ]
        parts = [data for stage in stages for data in stage._current_parts().values()]
        return digest(repr((version("spacy_uwd"), settings)).encode(), *parts)


def stages_of(nlp: Language) -> PipelineStages:
    def find(kind: type[_Component], name: str) -> _Component:
        for _, component in nlp.components:
            if isinstance(component, kind):
                return component
        raise InputError(f"discovery needs {name}; load the pipeline without excluding it")

    detector = find(DetectorComponent, "uwd_detector")
    return PipelineStages(
        nlp.tokenizer if isinstance(nlp.tokenizer, Tokenizer) else detector._tokenizer,
        detector,
        find(ExtractorComponent, "uwd_extractor"),
        find(VerifierComponent, "uwd_verifier"),
    )
