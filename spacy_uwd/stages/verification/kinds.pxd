from spacy_uwd.core.native cimport *
from spacy_uwd.text.constants cimport NAME_KINDS, CharacterType, WordKind
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.lexicon.constants cimport Mark, Role

cpdef Int kind_by_rules(Candidates candidates, Int candidate, Ints source_kinds) except -1
cpdef Int proposed_kinds(Candidates candidates, Int candidate, Ints source_kinds) except -1
cpdef Int kind_by_scores(Ints sums, Int row, str folded, Int roles, Int proposed) except -1
cpdef Int kind_by_roles(Int roles) except -1
