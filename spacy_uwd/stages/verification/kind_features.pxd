from spacy_uwd.core.native cimport *
from spacy_uwd.core.constants cimport HASH_BITS
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.lexicon.constants cimport Mark
from spacy_uwd.lexicon.store cimport Lexicon, hint_of
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.text.normalized cimport Text
from spacy_uwd.stages.verification.constants cimport KIND_FEATURE_BITS, KindFeature

cpdef Int add_spelling(Lexicon lexicon, Text text, Int start, Int end, Ints mask, IntList features) except -1
cpdef Int add_mention(Tokens tokens, Int first, Int stop, Int tag, Ints mask, IntList features) except -1
