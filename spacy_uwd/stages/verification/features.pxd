from spacy_uwd.core.native cimport *
from spacy_uwd.core.linear cimport Features, bit_length, logit, odds_band
from spacy_uwd.lexicon.store cimport Lexicon, band_of, hint_of
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.tagging.tagger cimport Choices, Tagger
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.stages.verification.checks cimport Mentions, fits_context, has_valid_structure, is_consistent
from spacy_uwd.lexicon.constants cimport CORPUS_LIST, MAX_BAND
from spacy_uwd.stages.tagging.constants cimport SCORE_UNIT
from spacy_uwd.stages.verification.constants cimport GROUP_COUNT, VerifierFeature

cdef Ints _GROUP_OF

cpdef Features describe(
    Candidates candidates, Mentions mentions, Tagger tagger, Ints source_keys, Ints mask, Shorts weights
)
