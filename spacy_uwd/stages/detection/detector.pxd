from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.core.linear cimport Features, logit, odds_band, sigmoid
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.lexicon.constants cimport Reserved
from spacy_uwd.stages.segmentation.constants cimport TokenType
from spacy_uwd.stages.detection.constants cimport CERTAIN, FIRST_BAND, FIRST_TAG, FIRST_WORD, HOLDS_BITS
from spacy_uwd.stages.detection.constants cimport KEY, SHAPE_BITS, SLOTS, DetectorFeature, Holds

cdef Ints _ONE_GROUP
