"""The proofreader's training examples. Each is made by models that have not seen its sentence."""

from __future__ import annotations

import random
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.core.storage import State
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.results.writer import by_character
from spacy_uwd.proofreading.alphabet import Alphabet
from spacy_uwd.proofreading.annotated import AnnotatedText
from spacy_uwd.proofreading.constants import LETTERS, ROW_WIDTH, TypoFeature
from spacy_uwd.proofreading.generator import CandidateGenerator
from spacy_uwd.proofreading.similarity import Similarity
from spacy_uwd.text.invisible import visible
from spacy_uwd.text.sentences import pieces
from spacy_uwd.training.proofreading.augmentation import TypoAugmenter
from spacy_uwd.training.proofreading.characters import similarity_state
from spacy_uwd.training.proofreading.confusion import confusion_state, similarity_classes
from spacy_uwd.training.proofreading.counting import choose_alphabet, clauses_of, count_language
from spacy_uwd.training.proofreading.sources import Sources
from spacy_uwd.training.proofreading.spelling import scripts_state
from spacy_uwd.training.proofreading.texts import Pair

FOLDS = 5
# The key of the synthetic typos in metrics/proofreader.json.
SYNTHETIC = "planted"
# How many characters get synthetic typos, for each fold and each source of text.
_SYNTHETIC_CHARACTERS = 25_000
_MIN_DOCUMENT_LENGTH, _MAX_DOCUMENT_LENGTH = 200, 2000


class TypoExample(NamedTuple):
    source: str
    fold: int
    # How many characters are wrong.
    typos: int
    # A row of features for each candidate correction. Positions count from the text's start.
    rows: Array
    labels: Array


class ProofreaderBuilder:
    """Builds every part of the model except the trees, from all the data or without one fold."""

    def __init__(self, sources: Sources) -> None:
        self.sources, self._counts = sources, sources.vocabulary.counts()
        texts = [text for each in sources.documents.values() for text in each]
        characters = choose_alphabet(texts, self._counts)
        self._alphabet = alphabet = Alphabet(characters)
        uses = np.bincount(alphabet.letters("".join(texts)), minlength=LETTERS) + 1
        self._shares = uses / uses.sum()
        similarity = similarity_state(sources.headwords, self._counts, sources.unihan, alphabet)
        self._classes = similarity_classes(Similarity(similarity))
        self._fixed = sources.vocabulary.state(alphabet) | {
            "alphabet": characters,
            "likeness": similarity,
            "scripts": scripts_state(sources.traditional, sources.simplified),
        }

    def state(self, without: int | None = None, held_out: frozenset[str] = frozenset()) -> State:
        typos = [
            p for each in self.sources.typos.values() for p in each if _fold(p.meant) != without
        ]
        texts = [t for each in self.sources.documents.values() for t in each if t not in held_out]
        clauses = clauses_of([*texts, *(pair.meant for pair in typos)], self._alphabet)
        return self._fixed | {
            "language": count_language(clauses, self._counts, self._alphabet),
            "slips": confusion_state(typos, self._classes, self._shares, self._alphabet),
        }

    def examples(self, fold: int, model: Model) -> Iterator[TypoExample]:
        chosen = [
            each for texts in self.sources.documents.values() for each in _sample(texts, fold)
        ]
        generator = CandidateGenerator(self.state(fold, frozenset(whole for whole, _ in chosen)))
        real = []
        for source, every in self.sources.typos.items():
            own = [pair for pair in every if _fold(pair.meant) == fold]
            yield from (_example(source, fold, pair, generator, model) for pair in own)
            real += own
        augmenter = TypoAugmenter(real, generator, self._classes, self._shares, model)
        for _, part in chosen:
            yield _example(SYNTHETIC, fold, augmenter.add_typos(part), generator, model)


def _fold(text: str) -> int:
    """Return a text's fold. It is a hash, so copies of a sentence share a fold."""
    return zlib.crc32(text.encode()) % FOLDS


def _sample(texts: list[str], fold: int) -> Iterator[tuple[str, str]]:
    """Yield some of a fold's documents, each with the excerpt to use."""
    own = [text for text in texts if len(text) >= _MIN_DOCUMENT_LENGTH and _fold(text) == fold]
    random.Random(fold).shuffle(own)
    size = 0
    for text in own:
        part = visible(text[: next(pieces(text, _MAX_DOCUMENT_LENGTH))[1]])
        size += len(part)
        if size > _SYNTHETIC_CHARACTERS:
            return
        yield text, part


def _example(
    source: str, fold: int, pair: Pair, generator: CandidateGenerator, model: Model
) -> TypoExample:
    written, meant = (visible(side) for side in pair)
    analysis = model.analyze(written)
    probabilities = np.frombuffer(by_character(analysis.tokens, len(written))[1], "H")
    tables = []
    for stretch in generator.generate(
        AnnotatedText(analysis.tokens.text, probabilities, analysis.words)
    ):
        tables.append(array(stretch.rows).reshape(-1, ROW_WIDTH).astype(np.int32))
        tables[-1][:, TypoFeature.PLACE] += stretch.start
    rows, right = np.concatenate(tables), generator.alphabet.letters(meant)
    typos = np.count_nonzero(right != generator.alphabet.letters(written))
    return TypoExample(
        source,
        fold,
        int(typos),
        rows,
        right[rows[:, TypoFeature.PLACE]] == rows[:, TypoFeature.LETTER],
    )
