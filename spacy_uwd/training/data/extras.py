"""Optional training data: other domains, lists of names, and labelled entities and candidates."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import regex

from spacy_uwd.core.errors import bad_line, require_choice
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.characters import fold_all
from spacy_uwd.training.data.corpus import read_samples
from spacy_uwd.training.data.entity_files import Entity as Entity
from spacy_uwd.training.data.entity_files import Labelled as Labelled
from spacy_uwd.training.data.entity_files import read_labelled as read_labelled

# The first three are personal names. `historical` mixes Chinese, Japanese and foreign names.
NAME_CLASSES = ("japanese", "chinese", "historical", "district", "place", "medical", "term")
CANDIDATE_LABELS = ("word", "compound", "phrase", "fragment", "unsure")
# Matches the first cell of a line that has only Chinese characters.
_NAME = regex.compile(r'(?:^|,)"?(\p{Han}[\p{Han}·]+)"?(?:[\s,]|$)')


@dataclass(frozen=True)
class Extras:
    # Segmented corpora from other domains.
    domains: Sequence[list[Sample]] = ()
    # Distinct folded strings, by class.
    names: Mapping[str, list[str]] = field(default_factory=dict)
    entities: Sequence[Labelled] = ()
    # One of CANDIDATE_LABELS for each folded string.
    candidates: Mapping[str, str] = field(default_factory=dict)
    # The path of model-written patterns.
    patterns: str | None = None


NO_EXTRAS = Extras()


def read_extras(
    domains: list[str],
    names: list[list[str]],
    entities: list[str],
    candidates: str | None = None,
    patterns: str | None = None,
) -> Extras:
    """Read the optional data. Each item of `names` is a class of names and a path."""
    lists: dict[str, list[str]] = {}
    for kind, path in names:
        require_choice("a class of names", kind, NAME_CLASSES)
        lists[kind] = list(dict.fromkeys([*lists.get(kind, ()), *read_names(path)]))
    labelled = [sentence for path in entities for sentence in read_labelled(path)]
    labels = dict(read_candidates(candidates)) if candidates else {}
    return Extras([read_samples(path) for path in domains], lists, labelled, labels, patterns)


def read_candidates(path: str) -> Iterator[tuple[str, str]]:
    """Yield each folded string and its label. A line has a label and then its strings."""
    for number, line in Reader().content_lines(path):
        label, *strings = line.split()
        if label in CANDIDATE_LABELS:
            yield from ((string, label) for string in fold_all(strings))
        elif not label.startswith("#"):
            raise bad_line(path, number, f"start with one of {', '.join(CANDIDATE_LABELS)}")


def read_names(path: str) -> list[str]:
    matches = (_NAME.search(line) for _, line in Reader().content_lines(path))
    return fold_all([match[1] for match in matches if match])
