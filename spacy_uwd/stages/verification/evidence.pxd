from spacy_uwd.core.native cimport *
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.stages.verification.constants cimport GROUP_COUNT, Group
from spacy_uwd.core.dataclass_maker cimport DataclassMaker

cdef DataclassMaker _WORDS

cpdef word_of(Candidates candidates, Int candidate, list[str] proposers, Reals parts, Int item, Int count)
