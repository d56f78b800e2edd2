"""The entry points. spaCy imports this for every pipeline, so the stages are imported on use."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import registry

from spacy_uwd.engine.defaults import (
    DEFAULT_PIPELINE,
    DETECTOR,
    EXTRACTOR,
    MODE,
    PATH_SCORER,
    STAGED_TOKENIZER,
    VERIFIER,
    WORD_TOKENIZER,
)

_Component = Callable[[Doc], Doc]
_EXTRACTION_SCORES = ("extract_p", "extract_r", "extract_f", "unknown_tag_acc")


@registry.tokenizers(STAGED_TOKENIZER)  # type: ignore[untyped-decorator]
def make_tokenizer(
    path_scorer: str = PATH_SCORER,
    dictionaries: list[str] | None = None,
    protected: list[str] | None = None,
    rules: str | None = None,
    suggestions: list[str] | None = None,
    mode: str = MODE,
) -> Callable[[Language], Any]:
    def create(nlp: Language) -> Any:
        from spacy_uwd.engine.settings import TokenizerSettings
        from spacy_uwd.pipeline.tokenizer import Tokenizer

        settings = TokenizerSettings(path_scorer, dictionaries, protected, rules, suggestions, mode)
        return Tokenizer(nlp.vocab, settings).within(nlp)

    return create


@registry.tokenizers(WORD_TOKENIZER)  # type: ignore[untyped-decorator]
def make_word_tokenizer(
    pipeline: str = DEFAULT_PIPELINE,
    threshold: float | None = None,
    path_scorer: str | None = None,
    dictionaries: list[str] | None = None,
    protected: list[str] | None = None,
    rules: str | None = None,
    components: dict[str, dict[str, Any]] | None = None,
    suggestions: list[str] | None = None,
    mode: str | None = None,
) -> Callable[[Language], Any]:
    section = dict(locals())

    def create(nlp: Language) -> Any:
        from spacy_uwd.engine.storage.loading import changes_of
        from spacy_uwd.pipeline.one_step import WordTokenizer, accept_ready_made_docs

        accept_ready_made_docs(nlp)
        return WordTokenizer(nlp.vocab, pipeline, changes_of(section)).within(nlp)

    return create


@Language.factory(
    "uwd_finder",
    default_config={
        "pipeline": DEFAULT_PIPELINE,
        "merge": False,
        **dict.fromkeys(["threshold", "path_scorer", "rules", "components", "mode"]),
        **dict.fromkeys(["dictionaries", "suggestions", "protected"]),
    },
    assigns=["doc._.unknown_words", "token._.is_unknown", "token._.improper", "doc.spans"],
    default_score_weights=dict.fromkeys(_EXTRACTION_SCORES, 0.0),
)
def make_finder(
    nlp: Language,
    name: str,
    pipeline: str,
    merge: bool,
    threshold: float | None,
    path_scorer: str | None,
    dictionaries: list[str] | None,
    suggestions: list[str] | None,
    protected: list[str] | None,
    rules: str | None,
    components: dict[str, dict[str, Any]] | None,
    mode: str | None,
) -> _Component:
    section = dict(locals())
    from spacy_uwd.engine.storage.loading import changes_of
    from spacy_uwd.pipeline.one_step import Finder

    return Finder(name, pipeline, changes_of(section), merge).within(nlp)


@Language.factory(
    "uwd_tagger",
    assigns=["token.tag", "token.pos", "token.lemma"],
    default_score_weights={"tag_acc": 0.0},
)
def make_tagger(nlp: Language, name: str) -> _Component:
    from spacy_uwd.pipeline.stages import TaggerComponent

    return TaggerComponent(_tokenizer_of(nlp), name)


@Language.factory(
    "uwd_detector",
    default_config=DETECTOR,
    requires=["token.tag"],
    assigns=["token._.improper", "token._.improper_prob", "token._.proper_rule"],
    default_score_weights={"detect_p": 0.0, "detect_r": 0.0},
)
def make_detector(
    nlp: Language, name: str, accuracy: float, applicability: int, decide_by: str, threshold: float
) -> _Component:
    from spacy_uwd.engine.settings import DetectorSettings
    from spacy_uwd.pipeline.stages import DetectorComponent

    settings = DetectorSettings(accuracy, applicability, decide_by, threshold)
    return DetectorComponent(_tokenizer_of(nlp), name, settings)


@Language.factory(
    "uwd_extractor",
    default_config=EXTRACTOR,
    requires=["token.tag", "token._.improper"],
    assigns=["doc._.uwd_candidates"],
    default_score_weights={"candidate_r": 0.0},
)
def make_extractor(
    nlp: Language, name: str, sources: list[str], rules: str | None, least_pair_count: int
) -> _Component:
    from spacy_uwd.engine.settings import ExtractorSettings
    from spacy_uwd.pipeline.stages import ExtractorComponent

    settings = ExtractorSettings(sources, rules, least_pair_count)
    return ExtractorComponent(_tokenizer_of(nlp), name, settings)


@Language.factory(
    "uwd_verifier",
    default_config=VERIFIER,
    requires=["doc._.uwd_candidates"],
    assigns=["doc._.unknown_words", "token._.is_unknown", "doc.spans"],
    default_score_weights=dict.fromkeys(_EXTRACTION_SCORES, 0.0),
)
def make_verifier(nlp: Language, name: str, threshold: float, method: str) -> _Component:
    from spacy_uwd.engine.settings import VerifierSettings
    from spacy_uwd.pipeline.stages import VerifierComponent

    return VerifierComponent(_tokenizer_of(nlp), name, VerifierSettings(threshold, method))


@Language.factory(
    "uwd_merger",
    requires=["doc._.unknown_words"],
    assigns=["token._.pieces"],
    retokenizes=True,
    default_score_weights={"word_f": 0.0, "new_f": 0.0},
)
def make_merger(nlp: Language, name: str) -> _Component:
    from spacy_uwd.pipeline.stages import MergerComponent

    return MergerComponent(_tokenizer_of(nlp), name)


@Language.factory(
    "uwd_entities",
    requires=["doc._.unknown_words"],
    assigns=["doc.ents", "token.ent_iob", "token.ent_type"],
    default_score_weights={"ents_f": 0.0, "ents_p": 0.0, "ents_r": 0.0, "ents_per_type": None},
)
def make_entities(nlp: Language, name: str) -> _Component:
    from spacy_uwd.pipeline.entities import EntityComponent

    return EntityComponent(nlp, name)


@Language.factory(
    "uwd_proofreader",
    default_config={
        "keep_words": False,
        **dict.fromkeys(["threshold", "pairs", "ignore", "model"]),
    },
    requires=["doc._.unknown_words"],
    assigns=["doc._.typos"],
)
def make_proofreader(
    nlp: Language,
    name: str,
    threshold: float | None,
    pairs: dict[str, str] | None,
    ignore: list[str] | None,
    keep_words: bool,
    model: str | None,
) -> _Component:
    from spacy_uwd.engine.typos import TypoFinder
    from spacy_uwd.pipeline.proofreading import ProofreaderComponent
    from spacy_uwd.proofreading.pairs import HouseRules

    finder = TypoFinder(
        TypoFinder.threshold if threshold is None else threshold,
        HouseRules(pairs or {}, ignore or ()),
        keep_words,
        Path(model) if model else TypoFinder.model_path,
    )
    return ProofreaderComponent(nlp, name, finder)


@Language.factory(
    "uwd_sentencizer",
    assigns=["token.is_sent_start", "doc.sents"],
    default_score_weights={"sents_f": 0.0, "sents_p": 0.0, "sents_r": 0.0},
)
def make_sentencizer(nlp: Language, name: str) -> _Component:
    from spacy_uwd.pipeline.sentences import SentenceComponent

    return SentenceComponent(name)


def _tokenizer_of(nlp: Language) -> Any:
    from spacy_uwd.pipeline.tokenizer import tokenizer_of

    return tokenizer_of(nlp)
