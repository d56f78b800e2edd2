"""jieba's interface on our pipeline `open`: `from spacy_uwd import jieba`. See docs/jieba.md."""

from __future__ import annotations

import sys
import warnings

from spacy_uwd.jieba import analyse, posseg
from spacy_uwd.jieba.default import dt
from spacy_uwd.jieba.tokenizer import JiebaTokenizer as Tokenizer

# The release whose interface this is. Some libraries check it.
__version__ = "0.42.1"
__all__ = [
    "Tokenizer",
    "add_word",
    "analyse",
    "cut",
    "cut_for_search",
    "del_word",
    "disable_parallel",
    "dt",
    "enable_paddle",
    "enable_parallel",
    "initialize",
    "install",
    "lcut",
    "lcut_for_search",
    "load_userdict",
    "posseg",
    "setLogLevel",
    "set_dictionary",
    "suggest_freq",
    "tokenize",
]

add_word = dt.add_word
cut = dt.cut
cut_for_search = dt.cut_for_search
del_word = dt.del_word
initialize = dt.initialize
lcut = dt.lcut
lcut_for_search = dt.lcut_for_search
load_userdict = dt.load_userdict
set_dictionary = dt.set_dictionary
suggest_freq = dt.suggest_freq
tokenize = dt.tokenize


def install() -> None:
    """From now on, `import jieba` gives this module."""
    this = sys.modules[__name__]
    if sys.modules.get("jieba", this) not in (this, None):
        message = "jieba was imported before install(), and whatever imported it still uses it"
        warnings.warn(message, stacklevel=2)
    sys.modules.update({"jieba": this, "jieba.analyse": analyse, "jieba.posseg": posseg})


def setLogLevel(log_level: int | str) -> None:
    """Nothing is logged, so there is nothing to set."""


def enable_parallel(processnum: int | None = None) -> None:
    """The results are the same in one process."""


def disable_parallel() -> None:
    """See `enable_parallel`."""


def enable_paddle() -> None:
    """The pipeline finds names without it."""
