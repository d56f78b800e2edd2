from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.lexicon.constants cimport COST_UNIT, STRAY_COST, Role
from spacy_uwd.stages.recurrence.constants cimport *
from spacy_uwd.stages.recurrence.neighbours cimport han_bucket
from spacy_uwd.stages.segmentation.constants cimport LABELS, Label, TokenType
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.text.normalized cimport Text

cpdef Ints annotate_characters(Tokens tokens, Ints joined)
cpdef Int annotate_range(Tokens tokens, Ints joined, Int first, Int stop, Ints annotations) except -1
cpdef Int odds_in(Int annotation) noexcept
cpdef Ints add_statistics(Text text, Ints annotations, IntList found, Int strings, Ints statistics)
