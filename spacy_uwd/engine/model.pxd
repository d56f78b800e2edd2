from spacy_uwd.core.native cimport *
from spacy_uwd.engine.analysis cimport Analysis
from spacy_uwd.engine.results.merged cimport Merged
from spacy_uwd.engine.results.output_tokens cimport OutputTokens
from spacy_uwd.engine.results.word_offsets cimport WordOffsets
from spacy_uwd.lexicon.constants cimport Reserved
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.text.normalized cimport Text, normalize
