from spacy_uwd.core.native cimport *
from spacy_uwd.engine.constants cimport PROPOSAL_WIDTH, ProposalField
from spacy_uwd.extraction.proposals cimport Proposals
from spacy_uwd.segmentation.tokens cimport Tokens
