from spacy_uwd.core.native cimport *
from spacy_uwd.lexicon.store cimport Lexicon, band_of, hint_of
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.core.constants cimport HASH_BITS
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.lexicon.constants cimport CORPUS_LIST, Mark
from spacy_uwd.stages.tagging.constants cimport KEY_BITS, ZERO_KEY, Key

cpdef Int describe_form(Tokens tokens, Int start, Int end, Int list_entries, Ints mask, Ints keys) except -1
cpdef Int describe_context(Tokens tokens, Int first, Int stop, Int list_entries, Ints mask, Ints keys, Int at) except -1
