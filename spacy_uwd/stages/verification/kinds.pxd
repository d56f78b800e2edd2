from spacy_uwd.core.native cimport *
from spacy_uwd.text.constants cimport Kind
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.lexicon.constants cimport Mark, Role
from spacy_uwd.stages.verification.constants cimport WordKind

cpdef Int kind_of(Candidates candidates, Int candidate, Ints source_kinds) except -1
cpdef Int proposed_kinds(Candidates candidates, Int candidate, Ints source_kinds) except -1
cpdef Int common_kind(Int roles, Int proposed) except -1
