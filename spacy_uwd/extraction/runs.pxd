from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.extraction.proposals cimport Proposals
from spacy_uwd.segmentation.tokens cimport Tokens
