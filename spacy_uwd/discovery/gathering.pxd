from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes
from spacy_uwd.discovery.constants cimport *
from spacy_uwd.recurrence.constants cimport LEAST_CONFIDENCE
from spacy_uwd.segmentation.constants cimport Sort
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.text.folded cimport Text
from spacy_uwd.verification.candidates cimport Candidates
