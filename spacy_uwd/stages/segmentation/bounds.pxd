from spacy_uwd.core.native cimport *
from spacy_uwd.text.constants cimport Cut, CharacterType
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.lattice cimport Lattice
from spacy_uwd.stages.segmentation.tokens cimport is_chinese_word

cpdef Int cut_into_pieces(
    Lattice lattice, Crf crf, str folded, Ints bounds, object is_atom, Int start, Int end
) except -1
cpdef Int join_mixed_words(Lattice lattice, Crf crf, Ints bounds) except -1
cpdef Int join_numbers(Lattice lattice, Crf crf, str folded, Ints bounds, object is_atom) except -1
cpdef Int cut_blocked(Lattice lattice, Ints bounds, IntMap blocked, object user_tags) except -1
cpdef Int find_spans(str raw, Ints bounds, object user_tags, IntList starts, IntList ends) except -1
