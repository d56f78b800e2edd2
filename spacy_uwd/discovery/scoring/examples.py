"""Giving entries their commonest spelling, some contexts, and the kind that those show."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from spacy_uwd.discovery.scoring.scorer import Scorer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.text.sentences import context

_EXAMPLES = 3
_SPELLING_VOTES = 9


class _Mention(NamedTuple):
    spelling: str
    context: str


def illustrate(scorer: Scorer, entries: Mapping[int, Entry]) -> dict[int, Entry]:
    mentions, illustrated = _sampled_mentions(scorer, entries), {}
    for number, entry in entries.items():
        spellings = Counter(mention.spelling for mention in mentions[number]).most_common(1)
        examples = tuple(dict.fromkeys(mention.context for mention in mentions[number]))
        illustrated[number] = replace(
            _classified(scorer, number, entry, mentions[number]),
            text=spellings[0][0] if spellings else entry.text,
            examples=examples[:_EXAMPLES],
        )
    return illustrated


def _sampled_mentions(scorer: Scorer, entries: Mapping[int, Entry]) -> dict[int, list[_Mention]]:
    """Read each shard once."""
    wanted = defaultdict(list)
    for number in entries:
        for rank, (shard, at) in enumerate(scorer.corpus_counts.sampled(number)[:_SPELLING_VOTES]):
            wanted[shard].append((number, rank, at))
    found = defaultdict(list)
    for shard, places in wanted.items():
        text = scorer.passes.folder.read("text", scorer.shards[shard].text)["text"]
        for number, rank, at in places:
            end = at + len(entries[number].text)
            found[number].append((rank, _Mention(text[at:end], context(text, at, end))))
    return {number: [mention for _, mention in sorted(found[number])] for number in entries}


def _classified(scorer: Scorer, number: int, entry: Entry, mentions: list[_Mention]) -> Entry:
    """The pipeline gave a kind only to the mentions that it took for unknown words."""
    is_mostly_cut = scorer.is_new_and_mostly_cut(number) and not scorer.is_compound(number)
    is_name = scorer.costs[number] > 0 and _is_any_name(scorer.lexicon.tagset, entry.tag)
    if (is_mostly_cut or is_name) and (named := scorer.analyzer.classify(mentions)):
        kind, tag = named
        return replace(entry, kind=kind, tag=entry.tag if is_name else tag)
    return entry


def _is_any_name(tagset: TagSet, tag: str) -> bool:
    """Return whether the tag stands for names of every kind, as PROPN does."""
    names = [
        name for name, roles in zip(tagset.names, tagset.roles, strict=True) if roles & Role.NAME
    ]
    return names == [tag]
