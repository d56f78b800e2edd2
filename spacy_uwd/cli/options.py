"""The arguments that several commands share, and what they open."""

from __future__ import annotations

import inspect
import re
import sys
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, is_dataclass
from functools import wraps
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Annotated, Any, get_type_hints

from typer import Argument, Option

from spacy_uwd.cli.pipelines import CommandPipeline, open_analyzer
from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery import defaults
from spacy_uwd.engine.defaults import DEFAULT_PIPELINE, PIPELINE_VARIABLE
from spacy_uwd.engine.settings import refuse_fast_mode
from spacy_uwd.files.documents.formats import INPUT_FORMATS
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.own_outputs import without_outputs
from spacy_uwd.files.paths import list_files
from spacy_uwd.files.reader import Reader
from spacy_uwd.neural.progress import network_progress

Files = Annotated[list[str], Argument(help="Files, folders, or - for standard input.")]
Pipeline = Annotated[
    str,
    Option(
        "--pipeline",
        "-p",
        help="ckip, pku, open (for commercial use), a pipeline's folder, or its package.",
        show_default=f"${PIPELINE_VARIABLE}, or else ckip",
    ),
]
Mode = Annotated[
    str | None,
    Option(help="standard, accurate (slow, for open) or fast (for segment). Default: as saved."),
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
Threshold = Annotated[float | None, Option(help="The least confidence, from 0 to 1.")]
Compounds = Annotated[bool, Option("--compounds", help="Count compounds like 食品公司 as words.")]
References = Annotated[
    list[str] | None, Option(help="A larger corpus to draw sentences from. May be repeated.")
]


_Command = Callable[..., None]


@dataclass(frozen=True)
class Inputs:
    """The options of every command that reads documents."""

    pipeline: Pipeline = DEFAULT_PIPELINE
    mode: Mode = None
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
        self,
        threshold: float | None = None,
        *,
        in_pieces: bool = False,
        as_saved: bool = False,
        only_cuts: bool = False,
    ) -> CommandPipeline:
        """Open the pipeline, and load the user's dictionaries into it.

        Set `in_pieces` to see the pieces of words, and `as_saved` to save the pipeline again.
        Set `only_cuts` if the fast mode will do.
        """
        if not only_cuts:
            refuse_fast_mode(self.mode, "what this command or option needs")
        if self.code:
            _import_file(list_files([self.code])[0])
        pipeline = None if as_saved else open_analyzer(self.pipeline, threshold, self.mode)
        if pipeline is None:
            # Importing spaCy takes longer than most commands do.
            from spacy_uwd.cli.spacy_pipelines import open_in_spacy

            pipeline = open_in_spacy(
                self.pipeline, threshold, self.mode, as_saved=as_saved or in_pieces
            )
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

    def documents(self, names: Iterable[str]) -> list[Path]:
        """The files that `document_reader` would open."""
        paths = []
        for path in map(Path, names):
            files = list_files([path], self.include or (), self.exclude or ())
            paths += without_outputs(path, files) if path.is_dir() else files
        return paths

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


@dataclass(frozen=True)
class StopLists:
    """The options that `discover` and `confirm` share."""

    stop_first: Annotated[
        Path | None, Option(help="Your own list of words that start no word.")
    ] = None
    stop_middle: Annotated[
        Path | None, Option(help="Your own list of words that are inside no word.")
    ] = None
    stop_last: Annotated[Path | None, Option(help="Your own list of words that end no word.")] = (
        None
    )

    def paths(self) -> dict[str, Path]:
        return {name: path for name, path in vars(self).items() if path is not None}


@dataclass(frozen=True)
class MiningOptions:
    """The options that `discover`, `terms` and `adapt` share."""

    min_count: Annotated[int, Option(help="The least number of occurrences.")] = defaults.MIN_COUNT
    threshold: Threshold = None
    jobs: Annotated[int, Option("--jobs", "-j", help="The number of local processes.")] = (
        defaults.JOBS
    )
    scheduler: Annotated[str | None, Option(help="The address of a Dask scheduler.")] = None
    memory_limit: Annotated[str, Option(help="As in 800MB or 4GB. A bare number is megabytes.")] = (
        f"{defaults.MEMORY_MEGABYTES / 1024:g}GB"
    )
    work_dir: Annotated[
        Path | None, Option(help="Keep finished shards here, so that a run can resume.")
    ] = None
    quiet: Annotated[bool, Option("--quiet", "-q", help="Show no progress.")] = False

    def keywords(self) -> dict[str, Any]:
        """Return the options as keyword arguments of the Python functions."""
        keywords = vars(self) | {"memory_limit": megabytes(self.memory_limit)}
        keywords["progress"] = not keywords.pop("quiet")
        return keywords


def with_inputs(unit: str = "file", without: Container[str] = ()) -> Callable[[_Command], _Command]:
    """Replace each dataclass parameter of a command, such as `Inputs`, with one option per field.

    These options follow the command's own. `unit` is the default of `--unit`. The fields that
    are named in `without` get no option, and keep their defaults.
    """

    def decorate(command: _Command) -> _Command:
        declared = inspect.signature(command, eval_str=True).parameters
        classes: dict[str, Any] = {
            name: p.annotation for name, p in declared.items() if is_dataclass(p.annotation)
        }
        groups = {name: _fields_as_parameters(group, without) for name, group in classes.items()}

        @wraps(command)
        def run(**given: Any) -> None:
            with network_progress(not given.get("quiet")):
                for name, fields in groups.items():
                    given[name] = classes[name](**{field: given.pop(field) for field in fields})
                command(**given)

        parameters = {name: p for name, p in declared.items() if name not in groups}
        # `Inputs` is the first parameter, but the least specific, so the help lists it last.
        for fields in reversed(groups.values()):
            parameters |= fields
        if "unit" in parameters:
            parameters["unit"] = parameters["unit"].replace(default=unit)
        run.__signature__ = inspect.Signature([*parameters.values()])  # type: ignore[attr-defined]
        run.__annotations__ = {name: p.annotation for name, p in parameters.items()}
        return run

    return decorate


def _fields_as_parameters(group: Any, without: Container[str]) -> dict[str, inspect.Parameter]:
    hints = get_type_hints(group, include_extras=True)
    fields = inspect.signature(group).parameters.items()
    return {n: field.replace(annotation=hints[n]) for n, field in fields if n not in without}


def _import_file(path: Path) -> None:
    spec = spec_from_file_location("spacy_uwd_user_code", path)
    if spec is None or spec.loader is None:
        raise InputError(f"--code {path} is no Python file; name a file that ends in .py")
    spec.loader.exec_module(module_from_spec(spec))


def list_encoding(path: Path, shared: str | None, own: str | None) -> str | None:
    """Return a word list's encoding. A list that is clearly UTF-8 ignores `--encoding`."""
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
