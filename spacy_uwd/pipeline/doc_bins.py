"""Reading a `.spacy` file as a segmented corpus."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.corpora.reader import Sentence


def read_doc_bin(path: Path) -> Iterator[Sentence]:
    try:
        docs = list(DocBin().from_disk(path).get_docs(Vocab()))
    except Exception:
        raise InputError(f"{path} is not a DocBin, or is damaged; write it again") from None
    for doc in docs:
        sentence: Sentence = []
        for token in doc:
            if token.text.strip():
                sentence.append((token.text, token.tag_ or token.pos_))
            elif "\n" in token.text and sentence:
                yield sentence
                sentence = []
        if sentence:
            yield sentence
