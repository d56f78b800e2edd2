from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.core.linear cimport sigmoid
from spacy_uwd.lexicon.soft_words cimport SoftWords
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.constants cimport (
    COUNT_WEIGHT, EDGE_WEIGHT, LABELS, LEARNED_INSIDE_WEIGHT, LEARNED_ODDS, MIN_PROBABILITY,
    LENGTH_ODDS, MAX_COUNTED, MAX_CREDITED_LENGTH, MAX_CONFIDENCE, MAX_NESTED_ODDS,
    SUGGESTED_INSIDE_WEIGHT, SUGGESTED_ODDS, SURE_ODDS, UNMODELLED_EDGE, UNMODELLED_MERGE, USUAL_COUNT, Label,
)
from spacy_uwd.stages.segmentation.lattice cimport Lattice
from spacy_uwd.text.constants cimport Cut, CharacterType
