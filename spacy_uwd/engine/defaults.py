"""The names of our parts, and the default of each setting.

spaCy imports this module for every pipeline, so it imports only constants.
"""

from __future__ import annotations

from typing import Any

from spacy_uwd.stages.extraction.constants import DEFAULT_MIN_PAIR_COUNT, FAMILIES

BUNDLED = ("ckip", "pku", "open")
# The package's own name stands for the pipeline that PIPELINE_VARIABLE names, or else for ckip.
DEFAULT_PIPELINE = "spacy_uwd"
PIPELINE_VARIABLE = "SPACY_UWD_PIPELINE"
# The names under which spaCy knows our tokenizers and our stages.
STAGED_TOKENIZER = "spacy_uwd.Tokenizer.v1"
WORD_TOKENIZER = "spacy_uwd.WordTokenizer.v1"
STAGE_FACTORIES = ("uwd_tagger", "uwd_detector", "uwd_extractor", "uwd_verifier", "uwd_merger")

MODE = "standard"
# The fast mode only cuts, so it makes no Doc.
DOC_MODES = (MODE, "accurate")
FAST_MODE = "fast"
PATH_SCORER = "characters"
DETECTOR: dict[str, Any] = {
    "accuracy": 0.98,
    "applicability": 3,
    "decide_by": "rules",
    "threshold": 0.5,
}
EXTRACTOR: dict[str, Any] = {
    "sources": list(FAMILIES),
    "rules": None,
    "least_pair_count": DEFAULT_MIN_PAIR_COUNT,
}
VERIFIER: dict[str, Any] = {"threshold": 0.4, "method": "model"}
