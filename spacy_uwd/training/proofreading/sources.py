"""Read the proofreader's training data from the fetched files."""

from __future__ import annotations

import gzip
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from spacy_uwd.text.characters import fold_all
from spacy_uwd.training.data.assets import Asset
from spacy_uwd.training.data.raw_text import documents
from spacy_uwd.training.proofreading.characters import Headword, read_headwords
from spacy_uwd.training.proofreading.texts import Pair, counted_words, pairs
from spacy_uwd.training.proofreading.vocabulary import Vocabulary, folded_counts, with_terms


@dataclass(frozen=True)
class Sources:
    # Documents and typos are grouped by source file.
    documents: dict[str, list[str]]
    typos: dict[str, list[Pair]]
    vocabulary: Vocabulary
    headwords: list[Headword]
    # Words as each script spells them, with their counts.
    traditional: Counter[str]
    simplified: Counter[str]
    unihan: str


def read_sources(roles: Mapping[str, Sequence[Asset]]) -> Sources:
    """Read the assets. `roles` is the `proofreader` section of assets/sources.yml."""
    headwords = read_headwords(gzip.decompress(roles["dictionary"][0].path.read_bytes()).decode())
    standard = [entry for entry in headwords if not entry.is_variant]
    simplified, tags = counted_words(roles["mainland"][0])
    taiwan = [counted_words(asset)[0] for asset in roles["taiwan"]]
    terms = folded_counts(counted_words(asset)[0] for asset in roles["terms"])
    vocabulary = Vocabulary(
        with_terms(folded_counts([simplified]), terms),
        folded_counts(taiwan),
        set(fold_all([entry.simplified for entry in standard])),
        tags,
    )
    return Sources(
        {asset.file: documents(asset) for asset in roles["texts"]},
        {asset.file: pairs(asset) for asset in roles["typos"]},
        vocabulary,
        headwords,
        sum(taiwan, Counter(entry.traditional for entry in standard)),
        simplified + Counter(entry.simplified for entry in standard),
        roles["shapes"][0].path.read_text("utf-8"),
    )
