from spacy_uwd.core.native cimport *
