from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.extraction.proposals cimport Proposals
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.verification.candidates cimport Candidates
from spacy_uwd.verification.constants cimport Action, Reason
