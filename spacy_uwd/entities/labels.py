"""Adjust the model's entities: company names, one label for each name, and the user's labels."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import itemgetter

from spacy_uwd.entities.constants import ENTITY_LABELS

# An entity's start and end in characters, and its index in ENTITY_LABELS.
Found = tuple[int, int, int]

_PERSON, _PLACE, _ORGANIZATION = range(len(ENTITY_LABELS))
_COMPANY = ("公司", "集团", "合伙企业")
# The labels themselves, and the tags that jieba, HanLP and People's Daily give to such names.
_LABEL_OF_TAG = {
    **dict.fromkeys(
        ["PERSON", "PER", "人名", "nr", "nr1", "nr2", "nrf", "nrfg", "nrj", "nrt"], _PERSON
    ),
    **dict.fromkeys(["LOC", "GPE", "地名", "ns", "nsf"], _PLACE),
    **dict.fromkeys(["ORG", "机构名", "機構名", "nt", "ntc", "ntcb", "ntcf"], _ORGANIZATION),
    **dict.fromkeys(["ntch", "nth", "nto", "nts", "ntu"], _ORGANIZATION),
}


def join_company_names(found: list[Found], folded: str) -> list[Found]:
    """Join a registered name that has its place in brackets, as 岚溪（上海）贸易有限公司 has.

    The model's training text has almost none, so it finds the three parts.
    """
    joined: list[Found] = []
    for start, end, label in found:
        if label == _ORGANIZATION and len(joined) > 1 and folded.endswith(_COMPANY, start, end):
            (name_start, name_end, _), (place_start, place_end, place_label) = joined[-2:]
            gaps = folded[name_end:place_start], folded[place_end:start]
            if place_label == _PLACE and gaps == ("(", ")"):
                del joined[-2:]
                start = name_start
        joined.append((start, end, label))
    return joined


def one_label_each(found: list[Found], folded: str) -> list[Found]:
    """Give all mentions of a name its commonest label. In a tie, the first mention decides."""
    labels: dict[str, list[int]] = {}
    for start, end, label in found:
        labels.setdefault(folded[start:end], []).append(label)
    if len(labels) == len(found):
        return found
    chosen = {name: max(dict.fromkeys(own), key=own.count) for name, own in labels.items()}
    return [(start, end, chosen[folded[start:end]]) for start, end, _ in found]


def with_dictionary_entities(
    found: list[Found], matches: Iterable[tuple[int, int, str]]
) -> list[Found]:
    """Add each match of the user's dictionary whose tag names a kind of entity.

    It replaces the model's entities that it overlaps, unless it is part of a longer name of an
    organization or of an address.
    """
    added, replaced = [], set[int]()
    for start, end, tag in matches:
        if (label := _LABEL_OF_TAG.get(tag)) is None:
            continue
        first = bisect_right(found, start, key=itemgetter(1))
        stop = bisect_left(found, end, key=itemgetter(0))
        if not (first < stop and _is_part_of((start, end, label), found[first])):
            added.append((start, end, label))
            replaced.update(range(first, stop))
    return sorted([each for at, each in enumerate(found) if at not in replaced] + added)


def _is_part_of(part: Found, whole: Found) -> bool:
    (start, end, label), (whole_start, whole_end, whole_label) = part, whole
    is_inside = whole_start <= start and end <= whole_end and end - start < whole_end - whole_start
    return is_inside and (whole_label == _ORGANIZATION or whole_label == label == _PLACE)
