from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes
from spacy_uwd.discovery.counting.constants cimport *
from spacy_uwd.stages.recurrence.constants cimport MIN_CONFIDENCE
from spacy_uwd.stages.recurrence.ngrams cimport NgramFinder
from spacy_uwd.stages.segmentation.constants cimport Joinability, TokenType
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.text.normalized cimport Text
from spacy_uwd.stages.verification.candidates cimport Candidates
