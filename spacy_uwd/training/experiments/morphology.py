"""Lin, Chiang and Su (1993): Table 9, with wrong merges and wrong splits."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

from spacy.language import Language

from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.segmentation.constants import TokenType
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.stages.segmentation.tokens import Tokens
from spacy_uwd.training.evaluation import percent
from spacy_uwd.training.experiments.extraction import unconstrained

_MORPHOLOGY = ("number", "date", "regular", "force", "forbid")
# Each stage's name, path scorer, rule actions and rule families. The first two are baselines.
_STAGES = (
    ("dictionary", "previous_length", (), ()),
    ("dictionary and numerals", "previous_length", ("number",), ()),
    ("morphological rules", "previous_length", _MORPHOLOGY, ("formation",)),
    ("tagging", "word_tag", _MORPHOLOGY, ("formation",)),
    ("run model", "word_tag", _MORPHOLOGY, ("formation", "runs")),
)
_BASELINES = 2
# The paper's sentences are clauses.
_CLAUSE = re.compile(r"[^，。；！？\n]+")
_Spans = set[tuple[int, int]]


def morphology_tables(nlp: Language, samples: list[Sample]) -> dict[str, Any]:
    bundle = analyzer_of(nlp).bundle
    lexicon, tagger = bundle.base.lexicon, bundle.base.model.tagger
    rules, state = bundle.base.parts.rules(lexicon.state), unconstrained(bundle)
    stages, wrong_words = [], []
    for name, path_scorer, actions, families in _STAGES:
        chosen = [rule for rule in rules if rule.action in actions]
        segmenter = Segmenter(lexicon, None, chosen, path_scorer, UserDictionary())
        extractor, counts = Extractor(state, chosen, lexicon.tagset, families), Counter[str]()
        for sample in samples:
            tokens = Model(segmenter, tagger).analyze(sample.text, Stage.TAGGER).tokens
            counts += _count_errors(sample, _merged(tokens, extractor))
        wrong_words.append(counts["wrong words"])
        stages.append(
            {
                "name": name,
                "word_error": percent(counts["wrong words"], counts["words"]),
                "sentence_error": percent(counts["wrong clauses"], counts["clauses"]),
                "wrong_merges": counts["merges"],
                "wrong_splits": counts["splits"],
            }
        )
    cuts = [
        {"baseline": name, "cut": percent(wrong - wrong_words[-1], wrong)}
        for (name, *_), wrong in zip(_STAGES[:_BASELINES], wrong_words, strict=False)
    ]
    selection = bundle.base.parts.read("rules", dict)["selection"]
    return {"stages": stages, "error_cuts": cuts, "selection": selection}


def _merged(tokens: Tokens, extractor: Extractor) -> _Spans:
    """Apply the rules in their selected order, and then the run model, with no verifier."""
    found = extractor.propose(tokens)
    rows = list(zip(found.sources.view(), found.firsts.view(), found.stops.view(), strict=True))
    action = [source[2] for source in extractor.sources]
    forbidden = {t for s, a, b in rows if action[s] == "forbid" for t in range(a + 1, b)}
    taken, spans = set[int](), set[tuple[int, int]]()
    for _, first, stop in sorted(rows, key=lambda row: (action[row[0]] == "statistic", row)):
        if taken.isdisjoint(range(first, stop)) and forbidden.isdisjoint(range(first + 1, stop)):
            taken.update(range(first, stop))
            spans.add((tokens.starts[first], tokens.ends[stop - 1]))
    left = (t for t in range(tokens.size) if t not in taken and tokens.types[t] != TokenType.BLANK)
    return spans | {(tokens.starts[token], tokens.ends[token]) for token in left}


def _count_errors(sample: Sample, found: _Spans) -> Counter[str]:
    words = zip(sample.starts, sample.ends, sample.tags, strict=True)
    true = {(start, end) for start, end, tag in words if tag != "_SP"}
    missed = {start for start, _ in true - found}
    clauses = [match.span() for match in _CLAUSE.finditer(sample.text)]
    return Counter(
        {
            "words": len(true),
            "wrong words": len(missed),
            "clauses": len(clauses),
            "wrong clauses": sum(not missed.isdisjoint(range(*clause)) for clause in clauses),
            "merges": _count_cut(found, true),
            "splits": _count_cut(true, found),
        }
    )


def _count_cut(words: _Spans, others: _Spans) -> int:
    """Count the `words` that have a boundary of `others` inside them."""
    bounds = {bound for span in others for bound in span}
    return sum(not bounds.isdisjoint(range(start + 1, end)) for start, end in words)
