from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntList, hash_codes, mix
from spacy_uwd.lexicon.store cimport Lexicon, band_of, hint_of
from spacy_uwd.segmentation.tokens cimport Tokens

cpdef Int describe_form(Tokens tokens, Int first, Int stop, Int entry, IntList keys) except -1
cpdef Int describe_context(Tokens tokens, Int first, Int stop, Int entry, IntList keys) except -1
