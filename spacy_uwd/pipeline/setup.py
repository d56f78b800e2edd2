"""What a process and a vocabulary need before any way in is used."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from spacy.attrs import IS_STOP, LIKE_NUM
from spacy.vocab import Vocab

from spacy_uwd.core import containers
from spacy_uwd.pipeline.extensions import register_extensions
from spacy_uwd.text.characters import fold
from spacy_uwd.text.numbers import is_value


def prepare_process() -> None:
    register_extensions()
    if containers.__file__.endswith(".py"):
        _warn_of_slow_path()


def prepare_vocab(vocab: Vocab) -> None:
    """spaCy's Chinese stop words and numerals are Simplified only, and it lacks 两 and 3.5万."""
    getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
    for attribute, wrapper in ((IS_STOP, _in_either_script), (LIKE_NUM, _like_num)):
        # Pipelines may share a vocabulary.
        if attribute in getters and getattr(getters[attribute], "func", None) is not wrapper:
            getters[attribute] = partial(wrapper, getters[attribute])


def _warn_of_slow_path() -> None:
    cure = "install a C compiler, then reinstall spacy_uwd with --no-cache-dir"
    if (Path(__file__).parents[2] / "setup.py").is_file():
        cure = "this is its source folder, which `pip install -e .` compiles given a C compiler"
    message = f"spacy_uwd is not compiled, and runs on its slow path; {cure}"
    warnings.warn(message, RuntimeWarning, stacklevel=3)


def _like_num(getter: Callable[[str], bool], word: str) -> bool:
    return _in_either_script(getter, word) or is_value(fold(word))


def _in_either_script(getter: Callable[[str], bool], word: str) -> bool:
    if getter(word):
        return True
    return not word.isascii() and (folded := fold(word)) != word and getter(folded)
