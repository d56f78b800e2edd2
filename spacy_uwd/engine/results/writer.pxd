from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport packed
from spacy_uwd.engine.analysis cimport Analysis
from spacy_uwd.engine.results.constants cimport PROPOSAL_WIDTH, VERDICT_WIDTH, ProposalField, VerdictField
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates
