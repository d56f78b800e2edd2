"""What the stages have made of one text so far."""

from __future__ import annotations

import cython

from spacy_uwd.lexicon.user import DictionaryMatches
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.stages.verification.verifier import Sources

if not cython.compiled:
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates


class Analysis:
    """`tokens` holds the tags, flags and probabilities. Each stage sets its own fields.

    The offsets of `words` count in the original text, and all others in the visible text.
    """

    def __init__(self, tokens: Tokens, matches: DictionaryMatches) -> None:
        self.tokens = tokens
        self.matches = matches
        # The detector's: the offsets of cleared characters as 32-bit numbers, and their rules.
        self.cleared: bytes
        self.rules: list[str]
        # The extractor's.
        self.proposals: Proposals
        self.sources: Sources
        # The verifier's.
        self.candidates: Candidates
        self.words: list[UnknownWord]
