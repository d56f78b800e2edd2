"""The arguments that several commands share, and what they open."""

from __future__ import annotations

import inspect
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Annotated, Any, get_type_hints

from typer import Argument, Option

from spacy_uwd.cli.pipelines import CommandPipeline, open_analyzer
from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.defaults import DEFAULT_PIPELINE
from spacy_uwd.files.documents.formats import INPUT_FORMATS
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.reader import Reader, list_files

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
Order = Annotated[
    str | None, Option(help="confidence (the default), count or keyness (the default of html).")
]
Encoding = Annotated[
    str | None, Option(help="The input's encoding, where it cannot be told: gbk, big5, ...")
]
DictionaryEncoding = Annotated[
    str | None, Option(help="The word lists' encoding, if it differs from the input's.")
]
Unit = Annotated[
    str, Option(help="What a document is, outside tables and JSON: file, paragraph or line.")
]
InputFormat = Annotated[str, Option(help=", ".join(INPUT_FORMATS) + "; text reads markup raw.")]
TextField = Annotated[
    str | None, Option(help="The JSON field or table column that holds the text: a name or number.")
]
Included = Annotated[
    list[str] | None, Option(help="In folders, read only names like '*.txt'. May be repeated.")
]
Excluded = Annotated[
    list[str] | None, Option(help="In folders, leave out names like 'drafts'. May be repeated.")
]
NoRepair = Annotated[
    bool, Option("--no-repair", help="Leave hard-wrapped lines and spaced characters as they are.")
]
Output = Annotated[Path | None, Option("--output", "-o", help="Write here, once all went well.")]
Code = Annotated[
    Path | None, Option(help="A Python file that registers your own agents or components.")
]
Compounds = Annotated[bool, Option("--compounds", help="Count compounds like 食品公司 as words.")]
References = Annotated[
    list[str] | None, Option(help="A larger corpus to draw sentences from. May be repeated.")
]


_Command = Callable[..., None]


@dataclass(frozen=True)
class Inputs:
    """The options of every command that reads documents."""

    pipeline: Pipeline = DEFAULT_PIPELINE
    dictionary: Dictionaries = None
    suggest: Suggestions = None
    unit: Unit = "file"
    input_format: InputFormat = "auto"
    text_field: TextField = None
    include: Included = None
    exclude: Excluded = None
    no_repair: NoRepair = False
    encoding: Encoding = None
    dictionary_encoding: DictionaryEncoding = None
    code: Code = None

    def open_pipeline(
        self, threshold: float | None = None, *, in_pieces: bool = False, as_saved: bool = False
    ) -> CommandPipeline:
        """`in_pieces` is for a command that shows the pieces of words, and `as_saved` for one that
        saves the pipeline again.
        """
        if self.code:
            _import_file(list_files([self.code])[0])
        pipeline = None if as_saved else open_analyzer(self.pipeline, threshold)
        if pipeline is None:
            # Importing spaCy takes longer than most commands do.
            from spacy_uwd.cli.spacy_pipelines import open_in_spacy

            pipeline = open_in_spacy(self.pipeline, threshold, as_saved=as_saved or in_pieces)
        pipeline = pipeline.with_pieces() if in_pieces else pipeline
        for mode, names in (("force", self.dictionary), ("suggest", self.suggest)):
            for path in list_files(names or ()):
                chosen = list_encoding(path, self.encoding, self.dictionary_encoding)
                for analyzer in pipeline.analyzers:
                    analyzer.load_dictionary(path, encoding=chosen, mode=mode)
        return pipeline

    def list_reader(self, pipeline: CommandPipeline, path: Path) -> Reader:
        """The reader for one of the user's word lists."""
        chosen = list_encoding(path, self.encoding, self.dictionary_encoding)
        return pipeline.analyzer.base.reader(chosen)

    def document_reader(self, pipeline: CommandPipeline) -> DocumentReader:
        return DocumentReader(
            pipeline.analyzer.base.reader(self.encoding),
            self.unit,
            self.input_format,
            self.text_field,
            pipeline.max_length,
            include=self.include or (),
            exclude=self.exclude or (),
            repairs=not self.no_repair,
            notify=lambda notice: print(f"note: {notice}", file=sys.stderr),
        )


def with_inputs(unit: str = "file") -> Callable[[_Command], _Command]:
    """Show Typer the fields of `Inputs` in place of a command's first parameter."""
    shared = dict(inspect.signature(Inputs).parameters)
    hints = get_type_hints(Inputs, include_extras=True)
    shared = {name: field.replace(annotation=hints[name]) for name, field in shared.items()}
    shared["unit"] = shared["unit"].replace(default=unit)

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def run(**given: Any) -> None:
            inputs = Inputs(**{name: given.pop(name) for name in shared})
            command(inputs, **given)

        _, *own = inspect.signature(command, eval_str=True).parameters.values()
        parameters = [*own, *shared.values()]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _import_file(path: Path) -> None:
    spec = spec_from_file_location("spacy_uwd_user_code", path)
    if spec is None or spec.loader is None:
        raise InputError(f"--code {path} is no Python file; name a file that ends in .py")
    spec.loader.exec_module(module_from_spec(spec))


def list_encoding(path: Path, shared: str | None, own: str | None) -> str | None:
    """A word list in UTF-8 is common beside older documents, and cannot be mistaken."""
    if own or not shared or not path.is_file():
        return own or shared
    try:
        text = path.read_bytes().decode()
    except UnicodeError:
        return shared
    return None if max(text, default="") >= "\u0800" else shared


def megabytes(size: str) -> int:
    match = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?(?:(G|M)i?B?)?", size.strip(), re.IGNORECASE)
    if not match:
        raise InputError(f"--memory-limit cannot be {size!r}; write it like 800MB or 4GB")
    return int(float(match[1]) * (1024 if match[2] in ("G", "g") else 1))
