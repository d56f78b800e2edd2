"""The arguments that several commands share, and what they open."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Annotated

import spacy
from spacy.language import Language
from typer import Argument, Option

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.documents import DocumentReader
from spacy_uwd.files.reader import list_files
from spacy_uwd.pipeline.factories import WORD_TOKENIZER
from spacy_uwd.pipeline.loading import dictionary_of, in_stages, load, runs_in_one_step, whole_of
from spacy_uwd.pipeline.one_step import OneStep
from spacy_uwd.pipeline.sources import Section, names_by_factory, pipeline_folder

Files = Annotated[list[str], Argument(help="Files, folders, or - for standard input.")]
Pipeline = Annotated[
    str,
    Option(
        "--pipeline",
        "-p",
        help="ckip, pku, open (for commercial use), a pipeline's folder, or its package.",
    ),
]
Dictionaries = Annotated[
    list[str] | None, Option("--dictionary", "-d", help="Your own words. May be repeated.")
]
Suggestions = Annotated[
    list[str] | None, Option("--suggest", help="Words to take where they fit. May be repeated.")
]
Encoding = Annotated[
    str | None, Option(help="The input's encoding, where it cannot be told: gbk, big5, ...")
]
DictionaryEncoding = Annotated[
    str | None, Option(help="The word lists' encoding, if it differs from the input's.")
]
Unit = Annotated[str, Option(help="What a document is in plain text: file, paragraph or line.")]
InputFormat = Annotated[str, Option(help="auto, text, jsonl, csv or tsv.")]
TextField = Annotated[
    str | None, Option(help="The JSON field or CSV column that holds the text: a name or number.")
]
Output = Annotated[Path | None, Option("--output", "-o", help="Write here, once all went well.")]
Code = Annotated[
    Path | None, Option(help="A Python file that registers your own agents or components.")
]
Compounds = Annotated[bool, Option("--compounds", help="Count compounds like 食品公司 as words.")]
References = Annotated[
    list[str] | None, Option(help="A larger corpus to draw sentences from. May be repeated.")
]


def open_pipeline(
    name: str,
    dictionaries: list[str] | None,
    encoding: str | None,
    dictionary_encoding: str | None,
    code: Path | None,
    threshold: float | None = None,
    *,
    suggestions: list[str] | None = None,
    in_pieces: bool = False,
    as_saved: bool = False,
) -> Language:
    """In one step if it can be, unless the command shows the pieces of words or saves it."""
    if code:
        spacy.util.import_file("spacy_uwd_user_code", list_files([code])[0])
    try:
        config = spacy.util.load_config(pipeline_folder(name) / "config.cfg")
        changes = {} if threshold is None else {_threshold_setting(config): threshold}
        one_step = not (in_pieces or as_saved) and runs_in_one_step(config)
        nlp = load(name, one_step=one_step, config=changes)
    except InputError:
        raise
    # spaCy has an error of its own for each of a pipeline's files.
    except Exception as error:
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"the pipeline {name} is damaged ({cause}); copy it again") from None
    if in_pieces and isinstance(dictionary_of(nlp), OneStep):
        nlp = in_stages(whole_of(nlp))
    tokenizer = dictionary_of(nlp)
    for mode, names in (("force", dictionaries), ("suggest", suggestions)):
        for path in list_files(names or ()):
            chosen = list_encoding(path, encoding, dictionary_encoding)
            tokenizer.load_dictionary(path, encoding=chosen, mode=mode)
    return nlp


def _threshold_setting(config: Section) -> str:
    if config["nlp"]["tokenizer"].get("@tokenizers") == WORD_TOKENIZER:
        return "nlp.tokenizer.threshold"
    names = names_by_factory(config)
    return f"components.{names.get('uwd_finder') or names.get('uwd_verifier')}.threshold"


def list_encoding(path: Path, shared: str | None, own: str | None) -> str | None:
    """A word list in UTF-8 is common beside older documents, and cannot be mistaken."""
    if own or not shared or not path.is_file():
        return own or shared
    try:
        text = path.read_bytes().decode()
    except UnicodeError:
        return shared
    return None if max(text, default="") >= "\u0800" else shared


def document_reader(
    nlp: Language, encoding: str | None, unit: str, layout: str, field: str | None
) -> DocumentReader:
    return DocumentReader(
        dictionary_of(nlp).base.reader(encoding), unit, layout, field, nlp.max_length
    )


def megabytes(size: str) -> int:
    match = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?(?:(G|M)i?B?)?", size.strip(), re.IGNORECASE)
    if not match:
        raise InputError(f"--memory-limit cannot be {size!r}; write it like 800MB or 4GB")
    return int(float(match[1]) * (1024 if match[2] in ("G", "g") else 1))
