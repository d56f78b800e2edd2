from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport Cut, CharacterType
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes
from spacy_uwd.lexicon.soft_words cimport SoftWords
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.lattice cimport Lattice
from spacy_uwd.stages.segmentation.tokens cimport Tokens, is_chinese_word
from spacy_uwd.text.atoms cimport find_cuts
from spacy_uwd.text.normalized cimport Text
