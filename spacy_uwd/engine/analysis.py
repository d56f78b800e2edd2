"""What the stages have made of one text so far."""

from __future__ import annotations

from spacy_uwd.core.native import Ints
from spacy_uwd.extraction.proposals import Proposals
from spacy_uwd.lexicon.user import Edits
from spacy_uwd.segmentation.tokens import Tokens
from spacy_uwd.verification.candidates import Candidates
from spacy_uwd.verification.verifier import Sources, Word


class Analysis:
    """Tags and flags are in `tokens`. Each later field is there once its stage has run.

    Only `words` counts in the user's own text; the rest counts in that of `tokens`.
    """

    # The detector's: the offsets of cleared characters, their rules, and each token's chance.
    cleared: list[int]
    rules: list[str]
    chances: Ints
    # The extractor's.
    proposals: Proposals
    sources: Sources
    # The verifier's.
    candidates: Candidates
    words: list[Word]

    def __init__(self, tokens: Tokens, edits: Edits) -> None:
        self.tokens = tokens
        self.edits = edits
