"""Words with symbols inside, such as 3-5%, which fine-tuning learns by their shape.

The CRF cannot learn them, because the atoms force a cut at each symbol.
"""

from __future__ import annotations

import re

import cython

if not cython.compiled:
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.text.constants import CharacterType, Cut
    from spacy_uwd.text.normalized import Text

_MAX_RUN = cython.declare(cython.longlong, 64)
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_LETTERS = re.compile(r"[^\W\d_]+")
_REPEAT = re.compile(r"(.)\1{2,}")


def shaped_runs(text: Text, cuts: Ints) -> list[tuple[int, int, str]]:
    """Return the start, end and shape of each run that has a forced cut inside.

    A run is either Chinese punctuation alone, or digits, letters and other symbols.
    """
    char_types: Ints = text.char_types
    runs = []
    start: Int = 0
    is_split: Flag = False
    for at in range(1, len(char_types) + 1):
        if at < len(char_types) and _share_a_run(char_types[at - 1], char_types[at]):
            is_split = is_split or cuts[at] == Cut.MUST
            continue
        is_free: Flag = cuts[start] != Cut.NEVER and cuts[at] != Cut.NEVER
        if is_split and is_free and at - start <= _MAX_RUN:
            shape = _LETTERS.sub("a", _NUMBER.sub("0", text.folded[start:at]))
            runs.append((start, at, _REPEAT.sub(r"\1\1", shape)))
        start, is_split = at, False
    return runs


def join_shapes(text: Text, cuts: Ints, shapes: frozenset[str]) -> None:
    """Make an atom of each run that has one of the shapes, by changing `cuts`."""
    start: Int
    end: Int
    for start, end, shape in shaped_runs(text, cuts):
        if shape in shapes:
            for inside in range(start + 1, end):
                cuts[inside] = Cut.NEVER


@cython.cfunc
def _share_a_run(before: Int, after: Int) -> Flag:
    if min(before, after) <= CharacterType.COUNTING or CharacterType.SPACE in (before, after):
        return False
    return (before == CharacterType.STOP) == (after == CharacterType.STOP)
