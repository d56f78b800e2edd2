"""The tokenizer. It also holds what the components share: the lexicon and the tag model."""

from __future__ import annotations

import hashlib
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from spacy.attrs import IDX, IS_STOP, LENGTH, LIKE_NUM, TAG
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_uwd.core import containers
from spacy_uwd.core.containers import IntMap, int_map
from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.core.native import Ints, as_ints
from spacy_uwd.core.storage import State, pack
from spacy_uwd.files.dictionaries import read_dictionary
from spacy_uwd.files.reader import Reader
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import UserDictionary, check_word, restore_dictionary
from spacy_uwd.pipeline.analyses import Analysis, latest
from spacy_uwd.pipeline.extensions import register_extensions
from spacy_uwd.pipeline.lexemes import DocMaker
from spacy_uwd.pipeline.stored import Stored
from spacy_uwd.pipeline.transfer import HASH_BITS, take_tags
from spacy_uwd.segmentation.model import CharacterModel
from spacy_uwd.segmentation.segmenter import PATH_SCORERS, Segmenter, word_coverage
from spacy_uwd.segmentation.tokens import Tokens
from spacy_uwd.tagging.tagger import Tagger
from spacy_uwd.text.characters import fold


class Models(NamedTuple):
    segmenter: Segmenter
    tagger: Tagger
    # spaCy's number for each tag, and the way back.
    tag_numbers: Ints
    tag_ids: IntMap
    doc_maker: DocMaker
    # The digest of each dictionary that a setting has loaded, by path.
    loaded: dict[str, str]


class KnownWords:
    """The lexicon with the user's edits. Supports `in` and `len`."""

    def __init__(self, lexicon: Lexicon, user: UserDictionary) -> None:
        self._lexicon = lexicon
        self._user = user

    def __contains__(self, word: object) -> bool:
        if not isinstance(word, str):
            return False
        folded = fold(word)
        return folded in self._user.tags or (self._has(folded) and folded not in self._user.blocked)

    def __len__(self) -> int:
        added = sum(not self._has(word) for word in self._user.tags)
        return self._lexicon.size + added - sum(map(self._has, self._user.blocked))

    def _has(self, folded: str) -> bool:
        return self._lexicon.costs[self._lexicon.entry(folded)] > 0


class Tokenizer(Stored):
    _PARTS = ("lexicon", "characters", "tags", "rules", "user")

    def __init__(
        self,
        vocab: Vocab,
        *,
        path_scorer: str,
        dictionaries: Sequence[str],
        protected: Sequence[str],
        rules: str | None,
    ) -> None:
        super().__init__("the tokenizer")
        require_choice("path_scorer", path_scorer, PATH_SCORERS)
        self.vocab = vocab
        self._path_scorer = path_scorer
        self._dictionaries = list(dictionaries)
        self._protected = list(protected)
        self._rules = rules
        self._settings_applied = False
        register_extensions()
        # spaCy's Chinese stop words and numerals are Simplified only.
        getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
        for attribute in {IS_STOP, LIKE_NUM} & getters.keys():
            # Pipelines may share a vocabulary.
            if getattr(getters[attribute], "func", None) is not _in_either_script:
                getters[attribute] = partial(_in_either_script, getters[attribute])
        if containers.__file__.endswith(".py"):
            _warn_of_slow_path()

    def __call__(self, text: str) -> Doc:
        models = self._models
        # Compiled code takes no subclass of str, such as NumPy's.
        tokens = models.segmenter.segment(str.__str__(text))
        doc, surface = models.doc_maker.make(tokens)
        latest.put(doc, Analysis(tokens, self, surface))
        return doc

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterable[Doc]:
        return map(self, texts)

    @property
    def lexicon(self) -> KnownWords:
        return KnownWords(self._models.segmenter.lexicon, self._models.segmenter.user)

    def add_word(self, word: str, tag: str | None = None) -> None:
        """Make a word one token wherever it stands. Without a tag, the tagger chooses."""
        self._models.segmenter.user.add_all([(check_word(word), _checked_tag(tag))])

    def block_word(self, word: str) -> None:
        """Keep a string from ever being a token or an unknown word."""
        self._models.segmenter.user.block(word)

    def protect(self, pattern: str, tag: str | None = None) -> None:
        """Make each match of a regular expression one token."""
        self._models.segmenter.user.protect(pattern, _checked_tag(tag))

    def undo(self, word_or_pattern: str) -> None:
        """Take back an added word, a blocked word or a protected pattern."""
        if not self._models.segmenter.user.forget(word_or_pattern):
            raise InputError(
                f"{word_or_pattern!r} was never added, blocked or protected; "
                "to drop a word of the lexicon, call block_word"
            )

    def load_dictionary(self, path: str | Path, *, encoding: str | None = None) -> None:
        """Add every word of a file, or none if a line is faulty."""
        _load_dictionary(self._models.segmenter, path, encoding)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Any = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """Check that it is trained. spaCy passes the last two to every Chinese tokenizer."""
        self._built()

    def score(self, examples: Iterable[Example], **options: Any) -> dict[str, Any]:
        return Scorer.score_tokenization(examples)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _settings_applied=True)
        register_extensions()

    @property
    def _models(self) -> Models:
        models: Models = self._built()
        return models

    def _reader(self, encoding: str | None = None) -> Reader:
        return Reader(encoding, partial(word_coverage, self._models.segmenter.lexicon))

    def _owner(self, doc: Doc) -> Tokenizer:
        """A sourced component keeps its old tokenizer, but the user's edits are in the new one."""
        analysis = latest.get(doc)
        maker: Tokenizer = analysis.tokenizer if analysis else self
        return maker if maker is self or maker._identity() == self._identity() else self

    def _identity(self) -> int:
        # Bytes remember their hash.
        return hash((self._parts.get("lexicon"), self._parts.get("tags")))

    def _analysis(self, doc: Doc, tagged: bool = True) -> Tokens:
        """The Doc as the stages see it; with the tags that it has now, if `tagged`."""
        analysis, owner = latest.get(doc), self._owner(doc)
        models, tokens = owner._models, analysis.tokens if analysis else None
        is_ours = tokens is not None and tokens.lexicon is models.segmenter.lexicon
        # Columns are dear to read, and no one changes the tokens but keeps each one's tag.
        tags = _column(doc, TAG) if tagged else None
        if tokens is not None and is_ours and tokens.size == len(doc):
            if tags is not None and take_tags(tokens, tags, models.tag_numbers, models.tag_ids):
                return tokens
            if memoryview(tokens.starts).tobytes() == _column(doc, IDX).tobytes():
                return tokens
        starts, lengths = doc.to_array([IDX, LENGTH]).T
        tokens = models.segmenter.segment(doc.text, (as_ints(starts), as_ints(starts + lengths)))
        if tags is not None:
            take_tags(tokens, tags, models.tag_numbers, models.tag_ids)
        latest.put(doc, Analysis(tokens, owner))
        return tokens

    def _current_parts(self) -> dict[str, bytes]:
        if self._model is None:
            return self._parts
        user = self._models.segmenter.user.state()
        return self._parts | {"user": pack("user", user | {"loaded": self._models.loaded})}

    def _build(self) -> Models:
        lexicon = self._read("lexicon", Lexicon)
        model = self._read("characters", lambda s: CharacterModel(s, lexicon) if s else None)
        tagger = self._read("tags", lambda state: Tagger(state, lexicon))
        user, loaded = self._read("user", _restore_user)
        rules = self._current_rules(None if self._settings_applied else self._rules)
        segmenter = Segmenter(lexicon, model, rules, self._path_scorer, user)
        # A copy in another process must match its original, whatever became of the files.
        for path in () if self._settings_applied else self._dictionaries:
            is_there = Path(path).is_file()
            digest = hashlib.sha256(Path(path).read_bytes()).hexdigest() if is_there else ""
            if path not in loaded or (is_there and digest != loaded[path]):
                _load_dictionary(segmenter, path, None)
                loaded[path] = digest
        for pattern in self._protected:
            if pattern not in loaded:
                user.protect(pattern, "")
                loaded[pattern] = ""
        names = lexicon.tagset.names
        strings: Any = self.vocab.strings
        added = [strings.add(name, allow_transient=False) for name in names]
        numbers = np.array(added, np.uint64).view(np.int64)
        tag_ids = int_map(as_ints(numbers & HASH_BITS), as_ints(range(len(names))))
        return Models(segmenter, tagger, as_ints(numbers), tag_ids, DocMaker(self.vocab), loaded)


def _warn_of_slow_path() -> None:
    cure = "install a C compiler, then reinstall spacy_uwd with --no-cache-dir"
    if (Path(__file__).parents[2] / "setup.py").is_file():
        cure = "this is its source folder, which `pip install -e .` compiles given a C compiler"
    message = f"spacy_uwd is not compiled, and runs on its slow path; {cure}"
    warnings.warn(message, RuntimeWarning, stacklevel=3)


def _restore_user(state: State) -> tuple[UserDictionary, dict[str, str]]:
    return restore_dictionary(state), dict(state["loaded"])


def _load_dictionary(segmenter: Segmenter, path: str | Path, encoding: str | None) -> None:
    entries = read_dictionary(path, Reader(encoding, partial(word_coverage, segmenter.lexicon)))
    segmenter.user.add_all((entry.word, entry.tag) for entry in entries)


def _checked_tag(tag: str | None) -> str:
    if tag is not None and not isinstance(tag, str):
        raise InputError(
            f'a tag must be a string, as in tag="n"; {tag!r} is not, and no count is needed'
        )
    return tag or ""


def _in_either_script(getter: Callable[[str], bool], word: str) -> bool:
    if getter(word):
        return True
    return not word.isascii() and (folded := fold(word)) != word and getter(folded)


def _column(doc: Doc, attribute: int) -> Ints:
    return doc.to_array(attribute).view(np.int64).data
