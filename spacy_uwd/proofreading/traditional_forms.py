"""Finding the wrong Traditional forms that a conversion from Simplified leaves, such as 頭發.

The model reads folded characters, in which 頭發 and 頭髮 are the same, so a table finds these.
"""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterable
from functools import cache

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import State, first_use, require, require_strings, unpack
from spacy_uwd.lexicon.rules import NAME_KIND_NAMES
from spacy_uwd.proofreading.annotated import AnnotatedText
from spacy_uwd.proofreading.scripts import Scripts
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.text.characters import fold_all
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.searching import Strings
from spacy_uwd.text.tables import DATA

FORMS_PATH = DATA / "traditional_forms.bin"
FORMS_KIND = "traditional_forms"
CONFIDENCE = 0.9
_EVIDENCE = ("another Traditional form of the same Simplified character",)
# The script is judged by this many characters on each side, since a document may mix the two.
_NEARBY = 200
_CLAUSE_END = re.compile(r"[\n。！？，；：「」『』“”（）《》]")
_KANA = re.compile(r"[\u3041-\u30fa]")

_Span = tuple[int, int]


class TraditionalForms:
    """The accepted spellings of each word that holds a character with several Traditional forms."""

    def __init__(self, state: State) -> None:
        for name in ("forms", "variants", "spellings", "rare"):
            require_strings(state[name])
        require(all(state["spellings"]), "an empty spelling")
        self.forms = frozenset(state["forms"])
        # A character, and then one that is accepted for it in any word.
        self.variants = frozenset(state["variants"])
        # The commonest spelling of a folded word comes first.
        self.spellings: dict[str, list[str]] = {}
        for folded, spelling in zip(fold_all(state["spellings"]), state["spellings"], strict=True):
            self.spellings.setdefault(folded, []).append(spelling)
        self._accepted = frozenset(state["spellings"])
        # Short words that Taiwan's list lacks. Most matches of one are names or phrases.
        self._rare = frozenset(state["rare"])
        self._words = Strings(self.spellings)
        # Such a character as 后 belongs to both scripts, so it says nothing of the text's.
        self._shared = dict.fromkeys(map(ord, self.forms.intersection(fold_all(state["forms"]))))

    def typos_in(
        self, reading: AnnotatedText, edges: Iterable[int], scripts: Scripts
    ) -> list[Typo]:
        """Return typos that may overlap. The word edges are read only if there is a suspect."""
        text = reading.text
        suspects, settled = self._match(text)
        for word in reading.words:
            if word.kind in NAME_KIND_NAMES:
                settled.update(range(word.start_char, word.end_char))
        for span in reading.protected:
            settled.update(range(*span))
        typos = [
            typo
            for typo in suspects
            if settled.isdisjoint(_changed(typo)) and self._is_traditional(text, typo, scripts)
        ]
        bounds = set(edges) if typos else set()
        return _without_lone_characters([typo for typo in typos if _is_word(typo, bounds)])

    def _match(self, text: Text) -> tuple[list[Typo], set[int]]:
        """Return the misspelt matches, and the places that a well spelt word accounts for."""
        misspelt: list[Typo] = []
        settled: set[int] = set()
        visible, folded = text.visible, text.folded
        for start, end in self._words.spans_in(text):
            written = visible[start:end]
            right = written if written in self._accepted else self._mend(written, folded[start:end])
            if right == written:
                settled.update(range(start, end) if end - start > 1 else ())
            elif folded[start:end] not in self._rare:
                misspelt.append(Typo(written, right, start, end, CONFIDENCE, _EVIDENCE))
        return misspelt, settled

    def _mend(self, written: str, folded: str) -> str:
        """Return the accepted spelling that needs the fewest changes."""
        mended = (
            "".join(
                new if old in self.forms and new + old not in self.variants else old
                for old, new in zip(written, spelling, strict=True)
            )
            for spelling in self.spellings[folded]
        )
        return min(mended, key=lambda right: sum(map(str.__ne__, written, right)))

    def _is_traditional(self, text: Text, typo: Typo, scripts: Scripts) -> bool:
        """The passage must be Traditional, and the clause no Simplified or Japanese quotation."""
        before = text.visible[max(typo.start_char - _NEARBY, 0) : typo.start_char]
        after = text.visible[typo.start_char : typo.end_char + _NEARBY]
        clause = _CLAUSE_END.split(before)[-1] + _CLAUSE_END.split(after)[0]
        passage_lean, clause_lean = (
            scripts.lean(part.translate(self._shared)) for part in (before + after, clause)
        )
        return passage_lean > 0 and clause_lean >= 0 and not _KANA.search(clause)


def _changed(typo: Typo) -> list[int]:
    pairs = enumerate(zip(typo.text, typo.correction, strict=True), typo.start_char)
    return [at for at, (old, new) in pairs if old != new]


def _is_word(typo: Typo, bounds: set[int]) -> bool:
    """A match must begin and end with words, so that 頭發 is not found in 從頭發起.

    Two characters meet by chance too often, so they must also be one word, unlike 帝後 in 稱帝後.
    """
    is_cut = len(typo.text) == 2 and typo.start_char + 1 in bounds
    return typo.start_char in bounds and typo.end_char in bounds and not is_cut


def _without_lone_characters(typos: list[Typo]) -> list[Typo]:
    """后 alone may be a queen. It is a typo only where a misspelt word shows a conversion."""
    starts = sorted(typo.start_char for typo in typos if len(typo.text) > 1)
    return [
        typo
        for typo in typos
        if bisect(starts, typo.start_char - _NEARBY) < bisect(starts, typo.start_char + _NEARBY)
    ]


def load_forms() -> TraditionalForms:
    with first_use:
        return _load()


@cache
def _load() -> TraditionalForms:
    if not FORMS_PATH.is_file():
        raise InputError(f"{FORMS_PATH} does not exist; install spacy_uwd again")
    return unpack(FORMS_KIND, FORMS_PATH.read_bytes(), TraditionalForms, str(FORMS_PATH))
