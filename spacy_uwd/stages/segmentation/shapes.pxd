from spacy_uwd.core.native cimport *
from spacy_uwd.text.constants cimport CharacterType, Cut
from spacy_uwd.text.normalized cimport Text
