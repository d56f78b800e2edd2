from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.core.linear cimport sigmoid
from spacy_uwd.lexicon.favoured cimport Favoured
from spacy_uwd.segmentation.chain cimport Chain
from spacy_uwd.segmentation.constants cimport (
    COUNT_WEIGHT, EDGE_WEIGHT, LABELS, LEARNED_INSIDE_WEIGHT, LEARNED_ODDS, LEAST_PROBABILITY,
    LENGTH_ODDS, MAX_COUNTED, MAX_CREDITED_LENGTH, MOST_CONFIDENCE, MOST_NESTED_ODDS,
    SUGGESTED_INSIDE_WEIGHT, SUGGESTED_ODDS, UNMODELLED_EDGE, UNMODELLED_JOINT, USUAL_COUNT, Label,
)
from spacy_uwd.segmentation.lattice cimport Lattice
from spacy_uwd.text.constants cimport Cut, Kind
