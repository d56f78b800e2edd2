"""The settings of training. The defaults were tuned on held-out training text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from spacy_uwd.engine.settings import (
    DetectorSettings,
    ExtractorSettings,
    TokenizerSettings,
    VerifierSettings,
)
from spacy_uwd.lexicon.rules import Rule


@dataclass(frozen=True)
class TrainingSettings:
    """The keys of `[initialize.before_init.settings]` in a config."""

    # A word of the corpus that no list has joins the lexicon from this count on. Raise it for a
    # corpus that a model segmented, since many of its rare words are errors.
    unlisted_from: int = 1
    # How many passes the character CRF makes over the corpus. With 0, no CRF is trained.
    epochs: int = 10
    # The CRF's AdaGrad learning rate.
    learning_rate: float = 0.1
    # The share of the CRF's features that are hidden in each training sentence.
    dropout: float = 0.1
    # How many times each pass uses the main corpus, when there is also a helper corpus.
    main_repeats: int = 2
    # If the CRF is sure of a word in one place, the odds of that word's two boundaries are
    # multiplied by this in the rest of the document. With 1, there is no such boost.
    echo: float = 3.0
    # How many passes the tagger's perceptron makes. With 0, unknown words are tagged by
    # morpheme-category association instead.
    tagger_epochs: int = 8
    # How many perceptrons are trained, each in another random order, and then averaged.
    tagger_runs: int = 6
    # The size of one perceptron update, in the unit of `tagger_margin`.
    tagger_step: int = 4
    # The perceptron updates unless the true tag wins by this margin, in 32nds of a natural log.
    tagger_margin: int = 96
    # A word with a lower count than this may get a tag that it never had in the corpus.
    rare_below: int = 2
    # The detector puts single characters in bands, by the CRF's probability that they stand alone.
    # Characters in this many top bands are ignored when the other rule types are counted. Raise it
    # if these easy cases make weak rules look accurate.
    sure_bands: int = 0
    # An extraction rule is turned off under the conditions where its held-out precision is lower
    # than this. With 0, the rules apply as written.
    least_precision: float = 0.0
    # The inverse of the verifier's L2 regularization (scikit-learn's C). Lower it if it overfits.
    verifier_strength: float = 0.05
    # Whether to fit discovery's agents to this corpus even if it is too small for rerankers.
    own_agents: bool = False
    # Data augmentation: how many listed names are added for each word of the corpus. 0 adds none.
    planting_rate: float = 0.04
    # The minimum size of a corpus, in words, for that augmentation. In a smaller one it lowers the
    # accuracy on other unknown words. The main and helper corpora are measured separately.
    planting_from: int = 200_000
    # Files that replace the bundled tag set, surnames and transliteration characters.
    tagset: str | None = None
    surnames: str | None = None
    transliteration: str | None = None


@dataclass(frozen=True)
class StageSettings:
    """The pipeline's run-time settings that also affect training, with the engine's defaults."""

    rules: list[Rule]
    path_scorer: str = TokenizerSettings.path_scorer
    accuracy: float = DetectorSettings.accuracy
    applicability: int = DetectorSettings.applicability
    families: Sequence[str] = ExtractorSettings.sources
    least_pair_count: int = ExtractorSettings.least_pair_count
    # The threshold of the held-out verifiers.
    threshold: float = VerifierSettings.threshold
