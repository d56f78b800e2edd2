"""What a config's training block may set. The defaults were tuned on held-out training text."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # Passes of the character model over the corpus; with 0 there is no such model.
    epochs: int = 8
    learning_rate: float = 0.05
    dropout: float = 0.15
    # How often a pass sees the main corpus, if a helper corpus is given.
    main_repeats: int = 2
    # The factor on the odds of either end of a word that is clear elsewhere in its document.
    echo: float = 3.0
    # Passes of the tagger's perceptron; with 0, morpheme-category association takes its place.
    tagger_epochs: int = 5
    tagger_step: int = 16
    # A word seen less often than this may take a tag that it never had.
    rare_below: int = 4
    verifier_strength: float = 0.05
    # Files that replace the bundled tables.
    tagset: str | None = None
    surnames: str | None = None
    transliteration: str | None = None
