from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.engine.results.output_tokens cimport OutputTokens
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.lexicon.constants cimport Reserved
