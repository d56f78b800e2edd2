"""What a config's training block may set. The defaults were tuned on held-out training text."""

from __future__ import annotations

from dataclasses import dataclass

from spacy_uwd.lexicon.rules import Rule
from spacy_uwd.stages.extraction.extractor import FAMILIES


@dataclass(frozen=True)
class TrainingSettings:
    # Passes of the character model over the corpus; with 0 there is no such model.
    epochs: int = 10
    learning_rate: float = 0.1
    dropout: float = 0.1
    # How often a pass sees the main corpus, if a helper corpus is given.
    main_repeats: int = 2
    # The factor on the odds of either end of a word that is clear elsewhere in its document.
    echo: float = 3.0
    # Passes of the tagger's perceptron; with 0, morpheme-category association takes its place.
    tagger_epochs: int = 8
    tagger_runs: int = 6
    tagger_step: int = 4
    # By how much the true tag must win, in 32nds of a natural logarithm.
    tagger_margin: int = 96
    # A word seen less often than this may take a tag that it never had.
    rare_below: int = 2
    # The characters in so many of the detector's top bands count for no rule of another type.
    sure_bands: int = 0
    # An extraction rule does not fire where it was less precise on the folds. With 0 all do.
    least_precision: float = 0.0
    verifier_strength: float = 0.05
    # Whether to fit the numbers of discovery's agents, and not use those of People's Daily.
    own_agents: bool = False
    # Listed names planted in the corpus's clauses, for each of its words.
    planting_rate: float = 0.04
    # A corpus of fewer words gets none: it would lose other new words. A helper counts apart.
    planting_from: int = 200_000
    # Files that replace the bundled tables.
    tagset: str | None = None
    surnames: str | None = None
    transliteration: str | None = None


@dataclass(frozen=True)
class StageSettings:
    """The pipeline's own settings, which the later stages must be trained under."""

    rules: list[Rule]
    path_scorer: str = "characters"
    accuracy: float = 0.98
    applicability: int = 3
    families: tuple[str, ...] = FAMILIES
    least_pair_count: int = 2
    # No stored state depends on it: it serves the held-out verifiers.
    threshold: float = 0.4
