"""List the files in folders, and name files in messages."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from spacy_uwd.core.errors import InputError

STANDARD_INPUT = "-"
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")


def list_files(
    paths: Iterable[str | Path],
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    notify: Callable[[str], object] = lambda notice: None,
) -> list[Path]:
    """Replace each folder with its files, sorted by name and without hidden files.

    The patterns `include` and `exclude` apply only to files inside a folder. `notify` is told of
    the links and subfolders that are skipped.
    """
    files = []
    for path in map(Path, paths):
        if path.is_dir():
            found = sorted(_walk(path, exclude, notify))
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


def _walk(root: Path, exclude: Sequence[str], notify: Callable[[str], object]) -> Iterator[Path]:
    """Yield the visible files below a folder. Links are followed, but no folder is read twice."""

    def skip(path: Path, cause: str) -> None:
        if _is_chosen(path.relative_to(root), (), exclude):
            notify(f"{path} {cause}, and was skipped")

    folders, seen, above = deque([root]), set[Path](), root.resolve().parents
    while folders:
        folder = folders.popleft()
        real = folder.resolve()
        if real in seen or real in above:
            skip(folder, "leads back to a folder that is read already, or to one above it")
            continue
        seen.add(real)
        try:
            entries = [(p, p.is_file(), p.is_dir()) for p in folder.iterdir() if _is_visible(p)]
        except OSError as error:
            skip(folder, f"cannot be opened ({error.strerror})")
            continue
        for path, is_file, is_folder in sorted(entries):
            if is_file:
                yield path
            elif not is_folder:
                skip(path, "is a broken link" if not path.exists() else "is no regular file")
            elif not path.is_symlink():
                folders.appendleft(path)
            elif _is_chosen(path.relative_to(root), (), exclude):
                # Links come last, so that a folder is read under its own name if it has one here.
                folders.append(path)


def _is_visible(path: Path) -> bool:
    return not (path.name.startswith((".", "~$")) or path.name.lower() in _SYSTEM_FILES)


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
