"""List the files in folders, and name files in messages."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from spacy_uwd.core.errors import InputError

STANDARD_INPUT = "-"
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")


def list_files(
    paths: Iterable[str | Path], include: Sequence[str] = (), exclude: Sequence[str] = ()
) -> list[Path]:
    """Replace each folder with its files, sorted by name and without hidden files.

    The patterns `include` and `exclude` apply only to files inside a folder.
    """
    files = []
    for path in map(Path, paths):
        if path.is_dir():
            inside = [p for p in sorted(path.rglob("*")) if _is_visible(p.relative_to(path))]
            found = [p for p in inside if p.is_file()]
            if not found:
                raise InputError(f"{path}: the folder has no files; check the path")
            chosen = [p for p in found if _is_chosen(p.relative_to(path), include, exclude)]
            if not chosen:
                raise InputError(f"{path}: no file is left; check --include and --exclude")
            files += chosen
        elif path.exists() or str(path) == STANDARD_INPUT:
            files.append(path)
        else:
            raise missing_path_error(path)
    return files


def suffix_of(path: Path) -> str:
    """Return the suffix that shows a file's format: `.csv` for `a.CSV.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def name_of(path: str | Path) -> str:
    """Return the name of a file as messages show it."""
    return "standard input" if str(path) == STANDARD_INPUT else str(path)


def _is_visible(path: Path) -> bool:
    return not any(p.startswith((".", "~$")) or p.lower() in _SYSTEM_FILES for p in path.parts)


def _is_chosen(path: Path, include: Sequence[str], exclude: Sequence[str]) -> bool:
    """Apply the patterns to the names and paths of the file and its folders, ignoring case."""
    candidates = [path, *path.parents][:-1]
    names = [
        name.lower() for candidate in candidates for name in (candidate.name, candidate.as_posix())
    ]

    def matches(patterns: Sequence[str]) -> bool:
        return any(fnmatchcase(n, Path(p).as_posix().lower()) for p in patterns for n in names)

    return (not include or matches(include)) and not matches(exclude)


def missing_path_error(path: Path) -> InputError:
    return InputError(f"{path}: no such file or folder; check the path")
