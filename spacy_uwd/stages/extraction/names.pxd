from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.strings cimport StringSet
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.lexicon.constants cimport Mark
from spacy_uwd.stages.extraction.constants cimport MAX_LENGTH, Proposer
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence

cpdef Int propose_personal_names(
    Tokens tokens, IntMap long_surnames, IntMap after_names, Proposals found
) except -1
cpdef Int propose_transliterations(Tokens tokens, Proposals found) except -1
