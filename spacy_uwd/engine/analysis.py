"""What the stages have made of one text so far."""

from __future__ import annotations

from spacy_uwd.extraction.proposals import Proposals
from spacy_uwd.lexicon.user import Edits
from spacy_uwd.segmentation.tokens import Tokens
from spacy_uwd.verification.candidates import Candidates
from spacy_uwd.verification.verifier import Sources, Word


class Analysis:
    """Tags, flags and chances are in `tokens`. Each later field is there once its stage has run.

    Only `words` counts in the user's own text; the rest counts in that of `tokens`.
    """

    # The detector's: the offsets of cleared characters as 32-bit numbers, and their rules.
    cleared: bytes
    rules: list[str]
    # The extractor's.
    proposals: Proposals
    sources: Sources
    # The verifier's.
    candidates: Candidates
    words: list[Word]

    def __init__(self, tokens: Tokens, edits: Edits) -> None:
        self.tokens = tokens
        self.edits = edits
