cimport cython
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.engine.results.word_offsets cimport WordOffsets
from spacy_uwd.stages.segmentation.whole_words cimport find_whole_words
from spacy_uwd.text.normalized cimport Text, normalize

@cython.final
cdef class FastModel:
    cdef readonly object segmenter
