"""The entry points. spaCy imports this for every pipeline, so the stages are imported on use."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import registry

_Component = Callable[[Doc], Doc]


@registry.tokenizers("spacy_uwd.Tokenizer.v1")  # type: ignore[untyped-decorator]
def make_tokenizer(
    path_scorer: str = "characters",
    dictionaries: list[str] | None = None,
    protected: list[str] | None = None,
    rules: str | None = None,
) -> Callable[[Language], Any]:
    def create(nlp: Language) -> Any:
        from spacy_uwd.pipeline.tokenizer import Tokenizer

        return Tokenizer(
            nlp.vocab,
            path_scorer=path_scorer,
            dictionaries=dictionaries or [],
            protected=protected or [],
            rules=rules,
        )

    return create


@Language.factory(
    "uwd_tagger", assigns=["token.tag", "token.pos"], default_score_weights={"tag_acc": 0.0}
)
def make_tagger(nlp: Language, name: str) -> _Component:
    from spacy_uwd.pipeline.tagger import TaggerComponent

    return TaggerComponent(_tokenizer_of(nlp), name)


@Language.factory(
    "uwd_detector",
    default_config={"accuracy": 0.98, "applicability": 3, "decide_by": "rules", "threshold": 0.5},
    requires=["token.tag"],
    assigns=["token._.improper", "token._.improper_prob", "token._.proper_rule"],
    default_score_weights={"detect_p": 0.0, "detect_r": 0.0},
)
def make_detector(
    nlp: Language, name: str, accuracy: float, applicability: int, decide_by: str, threshold: float
) -> _Component:
    from spacy_uwd.pipeline.detector import DetectorComponent

    return DetectorComponent(
        _tokenizer_of(nlp),
        name,
        accuracy=accuracy,
        applicability=applicability,
        decide_by=decide_by,
        threshold=threshold,
    )


@Language.factory(
    "uwd_extractor",
    default_config={
        "sources": ["characters", "names", "formation", "runs", "statistics", "recurrence"],
        "rules": None,
        "least_pair_count": 2,
    },
    requires=["token.tag", "token._.improper"],
    assigns=["doc._.uwd_candidates"],
    default_score_weights={"candidate_r": 0.0},
)
def make_extractor(
    nlp: Language, name: str, sources: list[str], rules: str | None, least_pair_count: int
) -> _Component:
    from spacy_uwd.pipeline.extractor import ExtractorComponent

    tokenizer = _tokenizer_of(nlp)
    return ExtractorComponent(
        tokenizer, name, sources=sources, rules=rules, least_pair_count=least_pair_count
    )


@Language.factory(
    "uwd_verifier",
    default_config={"threshold": 0.4, "method": "model"},
    requires=["doc._.uwd_candidates"],
    assigns=["doc._.unknown_words", "token._.is_unknown", "doc.spans"],
    default_score_weights=dict.fromkeys(
        ["extract_p", "extract_r", "extract_f", "unknown_tag_acc"], 0.0
    ),
)
def make_verifier(nlp: Language, name: str, threshold: float, method: str) -> _Component:
    from spacy_uwd.pipeline.verifier import VerifierComponent

    return VerifierComponent(_tokenizer_of(nlp), name, threshold=threshold, method=method)


@Language.factory(
    "uwd_merger",
    requires=["doc._.unknown_words"],
    assigns=["token._.pieces"],
    retokenizes=True,
    default_score_weights={"word_f": 0.0, "new_f": 0.0},
)
def make_merger(nlp: Language, name: str) -> _Component:
    from spacy_uwd.pipeline.merger import MergerComponent

    return MergerComponent(_tokenizer_of(nlp), name)


def _tokenizer_of(nlp: Language) -> Any:
    from spacy_uwd.pipeline.loading import tokenizer_of

    return tokenizer_of(nlp)
