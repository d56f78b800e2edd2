"""The tokenizer of the staged pipeline: it leaves unknown words in pieces."""

from __future__ import annotations

import warnings
import weakref
from collections.abc import Callable, Iterable
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.defaults import STAGE_FACTORIES, STAGED_TOKENIZER
from spacy_uwd.engine.hosts import AnalyzerOwner
from spacy_uwd.engine.results.output_tokens import OutputTokens
from spacy_uwd.engine.results.writer import new_results, write_matches
from spacy_uwd.engine.settings import TokenizerSettings, refuse_fast_mode
from spacy_uwd.engine.storage.base import StoredBase
from spacy_uwd.engine.storage.parts import Parts
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.pipeline.cache import recent
from spacy_uwd.pipeline.documents import DocMaker, token_spans
from spacy_uwd.pipeline.owners import note_owner
from spacy_uwd.pipeline.saving import Saved
from spacy_uwd.pipeline.setup import HostMeta, prepare_process, prepare_vocab
from spacy_uwd.pipeline.user_data import KEY, text_length
from spacy_uwd.stages.segmentation.tokens import Tokens

_living: weakref.WeakSet[Tokenizer] = weakref.WeakSet()


class Tokenizer(AnalyzerOwner, Saved, HostMeta):
    name = "tokenizer"
    stored: StoredBase
    _maker: tuple[TagSet, DocMaker] | None

    def __init__(self, vocab: Vocab, settings: TokenizerSettings) -> None:
        refuse_fast_mode(settings.mode, "a Doc")
        prepare_vocab(vocab)
        self.__setstate__({"vocab": vocab, "stored": StoredBase(settings)})

    def __call__(self, text: str) -> Doc:
        note_owner(self.vocab, self)
        analysis = self._analyzer.segment(text)
        doc = self.maker.untagged(OutputTokens(analysis.tokens))
        results = doc.user_data[KEY] = new_results(text_length(doc))
        # A stage that was sourced from another pipeline cannot ask this one's dictionary.
        write_matches(analysis, results)
        recent.put(doc, analysis)
        return doc

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterable[Doc]:
        return map(self, texts)

    @property
    def analyzer(self) -> Analyzer:
        return self._analyzer

    @property
    def maker(self) -> DocMaker:
        tagset = self.stored.lexicon.tagset
        if self._maker is None or self._maker[0] is not tagset:
            self._maker = tagset, DocMaker(self.vocab, tagset)
        return self._maker[1]

    def tokens_of(self, doc: Doc) -> Tokens:
        """A Doc's tokens and tags as they are now, merged or not."""
        tokens = self._analyzer.untagged_tokens(doc.text, token_spans(doc))
        self.maker.read_tags(doc, tokens)
        return tokens

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Any = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """Check that training can work. spaCy passes the last two to every Chinese tokenizer."""
        _ = self.maker
        if nlp is not None and get_examples is not None:
            _check_annotating(nlp)

    def score(self, examples: Iterable[Example], **options: Any) -> dict[str, Any]:
        return Scorer.score_tokenization(examples)

    def __getstate__(self) -> dict[str, Any]:
        return {"vocab": self.vocab, "stored": self.stored}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.vocab: Vocab = state["vocab"]
        self.stored = state["stored"]
        self._analyzer = Analyzer(self.stored)
        self._maker = None
        _living.add(self)
        note_owner(self.vocab, self)
        prepare_process()

    def _load(self, parts: Parts) -> None:
        super()._load(parts)
        self._renew_requirement()
        # The tags must be in the vocabulary before a stage is sourced or a Doc is read.
        _ = parts.data and self.maker


def tokenizer_of(nlp: Language) -> Tokenizer:
    """The tokenizer that the five stages need."""
    if not isinstance(nlp.tokenizer, Tokenizer):
        raise InputError(
            f"our stages work only after {STAGED_TOKENIZER}; after any other tokenizer, "
            'replace them by nlp.add_pipe("uwd_finder")'
        )
    return nlp.tokenizer


def is_staged(vocab: Vocab) -> bool:
    """Whether a vocabulary is that of a pipeline with this tokenizer."""
    return any(tokenizer.vocab is vocab for tokenizer in list(_living))


def _check_annotating(nlp: Language) -> None:
    """spaCy runs a component on training examples only if it is among the annotating ones."""
    training, names = nlp.config["training"], nlp.component_names
    factories = {name: nlp.get_pipe_meta(name).factory for name in names}
    stages = [name for name in names if factories[name] in STAGE_FACTORIES]
    mergers = [name for name in stages if factories[name] == "uwd_merger"]
    later = nlp.components[names.index(mergers[-1]) :] if mergers else []
    frozen = training["frozen_components"]
    learners = [name for name, pipe in later if hasattr(pipe, "update") and name not in frozen]
    if learners and not set(stages) <= set(training["annotating_components"]):
        message = (
            f"{learners[0]} would be trained on pieces, but used on whole words; set "
            f"training.annotating_components = {stages}, or name the tokenizer "
            "spacy_uwd.WordTokenizer.v1, which needs no stages"
        ).replace("'", '"')
        if mergers[-1] in frozen:
            raise InputError(message)
        # A loop of the user's own may well make its examples with the whole pipeline.
        warnings.warn(message, stacklevel=4)
