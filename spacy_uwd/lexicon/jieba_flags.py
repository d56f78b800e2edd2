"""jieba's flags, which are the tags of ICTCLAS, for a word's Universal POS and kind."""

from __future__ import annotations

FLAG_OF_KIND = {"person": "nr", "transliteration": "nr", "place": "ns", "organization": "nt"}
FLAG_OF_POS = {
    **{"NOUN": "n", "PROPN": "nz", "VERB": "v", "AUX": "v", "ADJ": "a", "ADV": "d", "NUM": "m"},
    **{"PRON": "r", "DET": "r", "ADP": "p", "CCONJ": "c", "SCONJ": "c", "PART": "u", "INTJ": "e"},
}
