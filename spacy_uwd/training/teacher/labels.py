"""Choose the sentences that the teacher labels, and store its labels without their text."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from pathlib import Path

import regex

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import as_packed
from spacy_uwd.core.storage import State, pack, unpack, write_file
from spacy_uwd.training.data.annotated import ENTITY_KINDS, Annotated, NamedSpan
from spacy_uwd.training.data.assets import Asset
from spacy_uwd.training.data.raw_text import documents
from spacy_uwd.training.data.standard import LABELS_FOLDER

MAX_LENGTH = 200
_MIN_LENGTH = 5
_MIN_HAN_SHARE = 0.55
_KIND = "labels"
_HAN = regex.compile(r"[\u4e00-\u9fff]")
# A piece of a line that is as long as the teacher can read, and ends with a sentence if it can.
_PASSAGE = regex.compile(
    rf".{{1,{MAX_LENGTH}}}$|.{{1,{MAX_LENGTH - 1}}}[。！？!?；;]|.{{1,{MAX_LENGTH}}}"
)
_INVISIBLE = regex.compile(
    r"[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b-\u200f\u202a-\u202e\ufe0f\ufeff\ufffd]"
)


def choose_sentences(asset: Asset, characters: int) -> tuple[list[str], list[str]]:
    """Return so many characters of distinct lines from all over the source, and the other lines."""
    seen: set[str] = set()
    texts = []
    for document in documents(asset):
        lines = [" ".join(line.split()) for line in _INVISIBLE.sub("", document).splitlines()]
        passages = (passage.strip() for line in lines for passage in _PASSAGE.findall(line))
        texts.append([p for p in dict.fromkeys(passages) if p not in seen and _is_prose(p)])
        seen.update(texts[-1])
    share = characters / max(sum(map(len, seen)), 1)
    chosen: list[str] = []
    others: list[str] = []
    taken = passed = 0
    for passages_of_text in texts:
        if taken <= share * passed:
            chosen += passages_of_text
            taken += sum(map(len, passages_of_text))
        else:
            others += passages_of_text
        passed += sum(map(len, passages_of_text))
    return chosen, others


def labels_path(asset: Asset) -> Path:
    return LABELS_FOLDER / "teacher" / f"{Path(asset.file).stem}.bin"


def write_labels(path: Path, sentences: Sequence[Annotated], doubted: Sequence[int]) -> None:
    """`doubted` has the numbers of the last sentences, among the source's other lines."""
    words = [word for sentence in sentences for word in sentence.words]
    tags = sorted({tag for _, tag in words})
    entities = [entity for sentence in sentences for entity in sentence.entities or ()]
    state = {
        "text_sha256": _checksum([sentence.text for sentence in sentences]),
        "doubted": as_packed(doubted),
        "tag_names": tags,
        "word_counts": as_packed([len(sentence.words) for sentence in sentences]),
        # One number holds a word's length and tag, because they compress better together.
        "words": as_packed([len(word) * len(tags) + tags.index(tag) for word, tag in words]),
        "entity_counts": as_packed([len(sentence.entities or ()) for sentence in sentences]),
        "entity_starts": as_packed([entity.start for entity in entities]),
        "entity_lengths": as_packed([entity.end - entity.start for entity in entities]),
        "entity_kinds": as_packed([ENTITY_KINDS.index(entity.label) for entity in entities]),
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    write_file(path, pack(_KIND, state, effort=9))


def read_labels(path: Path, chosen: Sequence[str], others: Sequence[str]) -> list[Annotated]:
    """Put stored labels back on the sentences that they were made for."""
    state = unpack(_KIND, path.read_bytes(), dict, str(path)) if path.is_file() else {}
    doubted = [others[number] for number in state.get("doubted", ()) if number < len(others)]
    texts = ["".join(sentence.split()) for sentence in (*chosen, *doubted)]
    if state.get("text_sha256") != _checksum(texts):
        raise InputError(
            f"{path} is missing, or labels another text than assets/sources.yml names; "
            "restore both files, or run `spacy project run teach`"
        )
    return list(_restore(state, texts))


def _restore(state: State, texts: list[str]) -> Iterator[Annotated]:
    tags = state["tag_names"]
    words = (divmod(word, len(tags)) for word in state["words"])
    columns = state["entity_starts"], state["entity_lengths"], state["entity_kinds"]
    spans = (NamedSpan(at, at + n, ENTITY_KINDS[k]) for at, n, k in zip(*columns, strict=True))
    counts = zip(texts, state["word_counts"], state["entity_counts"], strict=True)
    for text, word_count, entity_count in counts:
        own = list(islice(words, word_count))
        ends = accumulate(length for length, _ in own)
        sentence = [(text[e - n : e], tags[tag]) for (n, tag), e in zip(own, ends, strict=True)]
        yield Annotated(sentence, list(islice(spans, entity_count)))


def _is_prose(line: str) -> bool:
    return len(line) >= _MIN_LENGTH and len(_HAN.findall(line)) >= _MIN_HAN_SHARE * len(line)


def _checksum(texts: Sequence[str]) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()
