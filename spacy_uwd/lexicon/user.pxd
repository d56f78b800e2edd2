from spacy_uwd.core.native cimport *
from spacy_uwd.text.folded cimport Text
