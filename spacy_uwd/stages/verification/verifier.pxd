from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.linear cimport Features, sigmoid
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.tagging.tagger cimport Choices, Tagger
from spacy_uwd.core.trees cimport Forest
from spacy_uwd.stages.recurrence.constants cimport HOPELESS_ODDS, RERANKER_FEATURES
from spacy_uwd.stages.recurrence.phrases cimport PhraseClassifier
from spacy_uwd.stages.verification.reranking cimport RerankerInput
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.stages.verification.checks cimport Mentions, failed_check, failed_own_check
from spacy_uwd.stages.verification.kinds cimport kind_by_rules
from spacy_uwd.stages.verification.constants cimport GROUP_COUNT, MIN_ODDS_TO_POOL, Action, Pooled
from spacy_uwd.stages.verification.constants cimport Reason
from spacy_uwd.stages.verification.features cimport describe
from spacy_uwd.stages.verification.evidence cimport word_of
from spacy_uwd.stages.verification.classifier cimport KindClassifier
