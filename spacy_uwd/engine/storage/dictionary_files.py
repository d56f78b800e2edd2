"""Loading a dictionary file into the user's dictionary."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from functools import partial
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import digest
from spacy_uwd.files.dictionaries.checks import Notices
from spacy_uwd.files.dictionaries.reader import Instruction, read_instructions
from spacy_uwd.files.paths import name_of
from spacy_uwd.files.reader import Reader
from spacy_uwd.lexicon.soft_words import MAX_COUNT
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.stages.segmentation.segmenter import Segmenter, word_coverage


def reader_for(lexicon: Lexicon, encoding: str | None) -> Reader:
    return Reader(encoding, partial(word_coverage, lexicon))


def load_if_changed(segmenter: Segmenter, path: str, mode: str, key: str) -> None:
    loaded, is_there = segmenter.user.loaded, Path(path).is_file()
    content = hashlib.sha256(Path(path).read_bytes()).hexdigest() if is_there else ""
    if key not in loaded or (is_there and content != loaded[key]):
        load_dictionary(segmenter, path, None, mode, False)
        loaded[key] = content


def load_dictionary(
    segmenter: Segmenter, path: str | Path, encoding: str | None, mode: str, anew: bool
) -> None:
    # Read to the end first, so that a faulty file changes nothing.
    instructions = list(read_instructions(path, reader_for(segmenter.lexicon, encoding)))
    # A digest, since a saved pipeline should not tell where its maker keeps files.
    origin = digest(os.fsencode(Path(path).resolve()))
    user, notices = segmenter.user, Notices(name_of(path))
    with user.lock:
        if anew:
            user.drop(origin)
        # In the file's order, since the later of a word's lines holds.
        for is_cut, run in groupby(instructions, attrgetter("is_cut")):
            if is_cut:
                _block_all(user, run, origin, notices)
            elif mode == "force":
                user.add_all(((e.word, e.tag) for e, _, _ in run), origin)
            else:
                user.suggest_all(
                    ((e.word, e.tag, min(e.frequency, MAX_COUNT)) for e, _, _ in run), origin
                )
    notices.warn()


def _block_all(
    user: UserDictionary, instructions: Iterable[Instruction], origin: str, notices: Notices
) -> None:
    for entry, _, line in instructions:
        try:
            user.block(entry.word, origin)
        except InputError as error:
            notices.add("uncut", line, f"a count of 0 asks for a cut, but {error}")
