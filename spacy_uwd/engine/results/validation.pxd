from spacy_uwd.core.native cimport *
from spacy_uwd.engine.results.constants cimport PROPOSAL_WIDTH, ProposalField
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.core.dataclass_maker cimport DataclassMaker

cdef DataclassMaker _WORDS
