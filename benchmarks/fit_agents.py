"""Fit the numbers of spacy_uwd/discovery/agents.py to held-out training text.

Run the workflow's fetch step first. The usual held-out part has too few recurring new words, so
this trains `pku` on the earlier two thirds of its corpus, and mines the rest in four parts.
"""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import spacy
from scipy.optimize import minimize

import spacy_uwd
from spacy_uwd.core.linear import logit
from spacy_uwd.discovery.agents import log_odds, pipeline_measures
from spacy_uwd.pipeline.scoring import is_scored
from spacy_uwd.text.characters import fold
from spacy_uwd.training.corpus import read_samples, write_samples
from spacy_uwd.training.workflow import assemble

PARTS = 4
LEAST_WEIGHT = 0.1


def judged(nlp, samples, known):
    """Each nominee with whether the corpus has it as a word; and the frequent new words."""
    true = Counter(word for sample in samples for word in sample.folded_words())
    entries = spacy_uwd.discover([sample.text for sample in samples], nlp, known, threshold=0)
    frequent = {w for w, count in true.items() if count >= 3 and w not in known and is_scored(w)}
    rows = [
        (e, fold(e.text) in true, fold(e.text) in frequent) for e in entries if is_scored(e.text)
    ]
    return rows, len(frequent)


def mine():
    samples = read_samples("assets/peoples_daily.txt")
    seen, rest = samples[: 2 * len(samples) // 3], samples[2 * len(samples) // 3 :]
    if not Path("training/agents").is_dir():
        Path("corpus/agents").mkdir(parents=True, exist_ok=True)
        write_samples(seen, Path("corpus/agents/train.spacy"))
        assemble("pku", "agents")
    nlp, size = spacy.load("training/agents"), len(rest) // PARTS
    known = {word for sample in seen for word in sample.folded_words()}
    parts = [judged(nlp, rest[part * size : (part + 1) * size], known) for part in range(PARTS)]
    return [row for rows, _ in parts for row in rows], sum(frequent for _, frequent in parts)


def fit(table, labels):
    """Logistic regression, in which an agent's doubt can never speak for a word."""
    signs, width = np.where(labels, 1, -1), table.shape[1]
    bounds = [(None, None), *[(LEAST_WEIGHT, None)] * (width - 1)]
    best = minimize(
        lambda w: np.logaddexp(0, -signs * (table @ w)).sum(), np.ones(width), bounds=bounds
    )
    return tuple(best.x.round(2).tolist())


def main():
    rows, frequent = mine()
    entries, labels, _ = zip(*rows, strict=True)
    said = [re.findall(r"[\d.]+", entry.evidence[0].reason) for entry in entries]
    measures = np.array([pipeline_measures(float(mean), int(places)) for mean, places in said])
    weights = fit(measures, labels)
    print("_PIPELINE =", weights)
    codes = [entry.evidence[1].reason[:2] for entry in entries]
    right = Counter(code for code, label in zip(codes, labels, strict=True) if label)
    by_code = {c: max(round(right[c] / n, 2), 0.02) for c, n in sorted(Counter(codes).items())}
    print("_BY_CODE =", {code: share for code, share in by_code.items() if share > 0.02})
    odds = [
        (1.0, min(max(own, -3.9), 3.9), logit(by_code[code]), log_odds(entry.evidence[2]))
        for entry, code, own in zip(entries, codes, measures @ weights, strict=True)
    ]
    print("_COMBINATION =", fit(np.array(odds), labels))
    for threshold in (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95):
        listed = np.array([row[1:] for row in rows if row[0].confidence >= threshold])
        precision, recall = listed[:, 0].mean(), listed[:, 1].sum() / frequent
        print(
            f"at {threshold}, as the module is now: precision {precision:.1%}, recall {recall:.1%}"
        )


if __name__ == "__main__":
    main()
