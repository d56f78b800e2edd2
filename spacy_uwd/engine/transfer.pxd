from spacy_uwd.core.native cimport *
from spacy_uwd.engine.constants cimport PROPOSAL_WIDTH, ProposalField
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.core.records cimport RecordMaker

cdef RecordMaker _WORDS
