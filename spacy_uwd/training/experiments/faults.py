"""Error analysis: classify false positives and missed words."""

from __future__ import annotations

from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.files.corpora.samples import Sample

FALSE_CLASSES = (
    "single characters that are words",
    "a word and a single character",
    "another phrase",
    "part of a longer word",
    "across the edge of a word",
)
MISSED_CLASSES = (
    "a known word straddles its edge",
    "none of its characters is flagged",
    "no rule matches it",
    "an exception, a check or a rival stops it",
)


def class_of_false(sample: Sample, start: int, end: int) -> str:
    """Classify a false positive by how the corpus segments it."""
    singles, affixed, phrase, part, across = FALSE_CLASSES
    bounds = {*sample.starts, *sample.ends}
    cuts = [at for at in range(start + 1, end) if at in bounds]
    if not cuts:
        return part
    if not {start, end} <= bounds:
        return across
    if len(cuts) == end - start - 1:
        return singles
    return affixed if cuts in ([start + 1], [end - 1]) else phrase


def class_of_missed(unconstrained: Analysis, start: int, end: int) -> str:
    """Classify a missed word by the first stage that loses it."""
    straddled, unflagged, unmatched, stopped = MISSED_CLASSES
    tokens, found = unconstrained.tokens, unconstrained.proposals
    first, stop = tokens.token_at[start] - 1, tokens.stop_at(end)
    if first < 0 or stop < 0:
        return straddled
    if not any(tokens.flags[token] for token in range(first, stop)):
        return unflagged
    spans = zip(found.firsts.view(), found.stops.view(), strict=True)
    return stopped if (first, stop) in spans else unmatched
