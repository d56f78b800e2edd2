"""Tsai, Sung and Hsu (2003): which recurring n-grams are words, by one agent and by several."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate, islice
from typing import Any, NamedTuple

from spacy.language import Language

from spacy_uwd.core.native import array, as_ints, as_packed
from spacy_uwd.discovery.counting.count_pass import SAMPLES
from spacy_uwd.discovery.counting.max_match import ambiguous_clauses
from spacy_uwd.discovery.counting.statistics import count_in_process
from spacy_uwd.discovery.scoring.agents import cohesion_probabilities
from spacy_uwd.discovery.scoring.confirmation import COMPOUND_CODES, Confirmer
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.engine.model import Model
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.finetuning.scoring import MatchCounts, is_scored
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.text.characters import fold
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.evaluation import percent
from spacy_uwd.training.folds import progress

MIN_COUNTS = (4, 3)
_CLAUSE = re.compile(r"\w+")


class _Votes(NamedTuple):
    code: str
    pipeline: bool
    cohesion: bool

    @property
    def confirmation(self) -> bool:
        return self.code.startswith("K")

    @property
    def in_favour(self) -> int:
        return self.confirmation + self.pipeline + self.cohesion


_SYSTEMS: dict[str, Callable[[_Votes], bool]] = {
    "accept all": lambda _: True,
    "confirmation": lambda votes: votes.confirmation,
    "confirmation, less compounds": lambda v: v.confirmation and v.code not in COMPOUND_CODES,
    "any of three agents": lambda votes: votes.in_favour >= 1,
    "two of three": lambda votes: votes.in_favour >= 2,
    "all three": lambda votes: votes.in_favour == 3,
}


def confirmation_tables(nlp: Language, samples: list[Sample]) -> dict[str, Any]:
    counts, votes = _collect_votes(nlp, [sample.text for sample in samples])
    true = {word for sample in samples for word in sample.folded_words()}
    lexicon = analyzer_of(nlp).bundle.base.lexicon
    new = {text for text in votes if not lexicon.costs[lexicon.entry(text)]}
    rows = []
    for strings, chosen in (("all", set(votes)), ("new", new)):
        for system, accepts in _SYSTEMS.items():
            row: dict[str, Any] = {"strings": strings, "system": system}
            for min_count in MIN_COUNTS:
                frequent, tally = (
                    {text for text in chosen if counts[text] >= min_count},
                    MatchCounts(),
                )
                tally.add({text for text in frequent if accepts(votes[text])}, frequent & true)
                row[f"accepted_{min_count}"] = tally.found
                row[f"precision_{min_count}"] = percent(tally.right, tally.found)
                row[f"recall_{min_count}"] = percent(tally.right, tally.true)
            rows.append(row)
    return {"confirmation": rows}


def _collect_votes(nlp: Language, texts: list[str]) -> tuple[dict[str, int], dict[str, _Votes]]:
    """Return the count of each candidate n-gram, and the agents' votes on it."""
    bundle = analyzer_of(nlp).bundle
    model, rules = bundle.model, bundle.base.parts.rules(bundle.base.lexicon.state)
    evidence = count_in_process(Analyzer(model), texts, is_scored)
    clauses = _CLAUSE.findall(fold("\n".join(texts)))
    counts = dict(zip(evidence.texts, evidence.corpus_counts.counts.tolist(), strict=True))
    frequent = [pair for pair in enumerate(evidence.texts) if counts[pair[1]] >= min(MIN_COUNTS)]
    votes, cohesion = {}, cohesion_probabilities(*evidence.cohesions())
    for number, text in progress(frequent, "confirmation"):
        # As in the paper, a known word is first removed from the dictionary.
        lexicon = _without(bundle.base.lexicon, text)
        segmenter = Segmenter(lexicon, None, rules, "unigram", UserDictionary())
        sampled = list(islice((clause for clause in clauses if text in clause), SAMPLES))
        votes[text] = _Votes(
            Confirmer(lexicon).confirm(text, counts[text], _ambiguous(lexicon, sampled)).code,
            _is_extracted(replace(model, segmenter=segmenter), text, sampled),
            bool(cohesion[number] >= 0.5),
        )
    return counts, votes


def _without(lexicon: Lexicon, word: str) -> Lexicon:
    entry = lexicon.entry(word)
    if not lexicon.costs[entry]:
        return lexicon
    costs, list_entries = (array(lexicon.state[name]).copy() for name in ("costs", "facts"))
    costs[entry] = list_entries[entry] = 0
    return Lexicon(lexicon.state | {"costs": as_packed(costs), "facts": as_ints(list_entries)})


def _ambiguous(lexicon: Lexicon, clauses: list[str]) -> list[int]:
    flags = ambiguous_clauses(lexicon, Text("\n".join(clauses)))
    starts = accumulate((len(clause) + 1 for clause in clauses), initial=0)
    return [flags[start] for start in islice(starts, len(clauses))]


def _is_extracted(model: Model, text: str, clauses: list[str]) -> bool:
    """Return whether the pipeline extracts the string in at least half of its occurrences."""
    document = "\n".join(clauses)
    taken = sum(word.text == text for word in model.analyze(document).words)
    return 2 * taken >= document.count(text) > 0
