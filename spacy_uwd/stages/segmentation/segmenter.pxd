from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.lexicon.soft_words cimport SoftWords
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.lattice cimport Lattice
from spacy_uwd.stages.segmentation.model cimport CharacterModel
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.text.atoms cimport find_cuts
from spacy_uwd.text.normalized cimport Text
from spacy_uwd.stages.segmentation.bounds cimport (
    cut_into_pieces, join_mixed_words, join_numbers, cut_blocked, find_spans,
)
