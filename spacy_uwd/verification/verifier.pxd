from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.linear cimport Features, sigmoid
from spacy_uwd.extraction.proposals cimport Proposals
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.tagging.tagger cimport Choices, Tagger
from spacy_uwd.core.trees cimport Forest
from spacy_uwd.recurrence.constants cimport HOPELESS_ODDS, SIGNS
from spacy_uwd.verification.recount cimport Recount
from spacy_uwd.verification.candidates cimport Candidates
from spacy_uwd.verification.checks cimport Mentions, failed_check, failed_own_check
from spacy_uwd.verification.kinds cimport kind_of
from spacy_uwd.verification.constants cimport GROUP_COUNT, LEAST_ODDS_TO_POOL, Action, Pooled
from spacy_uwd.verification.constants cimport Reason
from spacy_uwd.verification.evidence cimport describe
from spacy_uwd.verification.wording cimport word_of
from spacy_uwd.verification.classifier cimport KindClassifier
