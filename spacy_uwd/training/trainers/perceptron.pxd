from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.tagging.tagger cimport Choices, Tagger
from spacy_uwd.lexicon.constants cimport Reserved
from spacy_uwd.stages.tagging.constants cimport WEIGHT_LIMIT
