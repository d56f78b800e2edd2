"""The evidence for a word, for a reader who is no linguist."""

from __future__ import annotations

from bisect import bisect

from spacy_uwd.discovery.scoring.confirmation import Finding
from spacy_uwd.discovery.scoring.reasons import (
    CohesionMeasures,
    Decision,
    GrammarMeasures,
    MeasuredReason,
    PipelineMeasures,
    TermMeasures,
)
from spacy_uwd.engine.entries import Verdict
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.verification.constants import GROUPS, Group
from spacy_uwd.stages.verification.unknown_word import UnknownWord

# Each scale has its bounds, and a phrase for below, between and above them.
_Scale = tuple[tuple[float, ...], tuple[str, ...]]
_BELIEF: _Scale = (
    (0.1, 0.4, 0.7, 0.9),
    (
        "hardly ever takes it for a word",
        "doubts that it is a word",
        "is unsure whether it is a word",
        "takes it for a likely word",
        "is sure that it is a word",
    ),
)
_BOND: _Scale = (
    (0.3, 0.55, 0.8),
    (
        "Its parts mostly occur apart.",
        "Its parts occur together, but often apart too.",
        "Its parts occur together far more often than by chance.",
        "Its parts belong closely together.",
    ),
)
_VARIETY: _Scale = (
    (0.3, 0.7),
    (
        "It nearly always has the same neighbour, so it may be a piece of something longer.",
        "Some characters often stand next to it.",
        "Many different characters stand before and after it, as with a whole word.",
    ),
)
_FINDINGS = {
    "K0": "The built-in dictionary has it.",
    "K1": "It joins two words, and a word list has them as one.",
    "K2": "It joins two words, in a way that is usual for compounds.",
    "K3": "It starts and ends with a known word.",
    "K4": "Half or more of its sentences split into words in one clear way.",
    "K5": "It occurs often, which speaks for a word.",
    "D0": "Nothing in its parts speaks for a word.",
    "D1": "One of its two words is a grammar word, like 因为, so it may be a phrase.",
    "D2": "It holds a grammar word, like 的, or its parts seldom join, so it may be a phrase.",
    "D5": "Most of its sentences can be split into words in more than one way.",
    "D6": "It ends in a Chinese numeral, which may belong to what follows.",
    "D7": "It is a number followed by a word.",
    "D8": "It is a measure word, like 个, followed by a noun.",
    "D9": "It holds a symbol.",
}
_GRAMMAR: _Scale = (
    (0.3, 0.7),
    (
        "Strings that are built like this are mostly phrases or fragments.",
        "Strings that are built like this may be words or phrases.",
        "Strings that are built like this are mostly words.",
    ),
)
_HEADINGS = {
    "pipeline": "In its sentences",
    "confirmation": "Its parts",
    "cohesion": "As a unit",
    "grammar": "How it is built",
    "statistics": "Its counts and neighbours",
}
# What each group of the verifier's features says against a word, and for it.
_GROUP_SENTENCES = {
    GROUPS[Group.CHARACTER_MODEL]: (
        "In this sentence, its characters do not read as one word.",
        "In this sentence, its characters read as one word.",
    ),
    GROUPS[Group.RECURRENCE]: (
        "The rest of the text gives it little support.",
        "The rest of the text supports it.",
    ),
    GROUPS[Group.WORD_LISTS]: ("The word lists speak against it.", "The word lists speak for it."),
    GROUPS[Group.RULES]: (
        "It is not built in a usual way for new words.",
        "It is built in a usual way for new words.",
    ),
    GROUPS[Group.CATEGORY]: (
        "Its part of speech is unusual here.",
        "Its part of speech fits here.",
    ),
    GROUPS[Group.PIECES]: (
        "Its parts and neighbours are unusual for a word.",
        "Its parts and neighbours are usual for a word.",
    ),
}
_TYPO_SENTENCES = {
    "like sound": "The two sound alike.",
    "same sound": "The two sound the same.",
    "same sound in another reading": "The two can sound the same.",
    "same sound but for the tone": "The two differ only in tone.",
    "like shape": "The two look alike.",
    "a common slip": "People often make this mistake.",
    "improper character": "The character does not seem to belong to any word here.",
    "spelt so elsewhere": "This text or your dictionary has the corrected spelling.",
    "your own pair": "It is one of your own pairs.",
}
# What each of these says against a correction, and for it.
_TYPO_GAINS = {
    "language model": (
        "The sentence reads more naturally as it is.",
        "The sentence reads more naturally with the correction.",
    ),
    "word lists": ("The written words are commoner.", "The correction gives commoner words."),
}
_KIND_NAMES = {"transliteration": "foreign name"}
# Evidence that moves the log-odds less than this is not named.
_NOTABLE_ODDS = 0.5


def in_plain_words(verdict: Verdict) -> tuple[str, str]:
    """Return a heading and a reason. Only the reasons of the built-in agents are reworded."""
    values = verdict.reason.values if isinstance(verdict.reason, MeasuredReason) else None
    if isinstance(values, PipelineMeasures):
        # The page shows the verdict's confidence beside this, not the mean that it comes from.
        belief = _say(_BELIEF, verdict.confidence)
        return _HEADINGS["pipeline"], f"From the sentences alone, the model {belief}."
    if isinstance(values, Finding):
        parts = f"It is made of {' + '.join(values.words)}. " if len(values.words) > 1 else ""
        return _HEADINGS["confirmation"], parts + _FINDINGS[values.code]
    if isinstance(values, CohesionMeasures):
        bond, variety = _say(_BOND, values.cohesion), _say(_VARIETY, values.variety)
        return _HEADINGS["cohesion"], f"{bond} {variety}"
    if isinstance(values, GrammarMeasures):
        return _HEADINGS["grammar"], _say(_GRAMMAR, verdict.confidence)
    if isinstance(values, Decision):
        return "All together", _what_decided(values)
    if isinstance(values, TermMeasures):
        return "As a term", f"It is {values}."
    return verdict.agent, verdict.reason


def explained(word: UnknownWord) -> str:
    """Return the evidence for one mention as sentences, without the names of rules."""
    sentences = [f"Here, the model {_say(_BELIEF, word.confidence)}."]
    for line in word.evidence:
        group, _, log_odds = line.rpartition(" ")
        if group in _GROUP_SENTENCES:
            sentences.append(_GROUP_SENTENCES[group][log_odds.startswith("+")])
        elif line.startswith("occurs "):
            sentences.append(f"The string {line}, also where it is not marked as a word.")
        elif line.startswith("learned "):
            sentences.append(f"It was {line}.")
    return " ".join(sentences)


def explained_typo(typo: Typo) -> str:
    """Return the evidence for a correction as sentences."""
    sentences = []
    for line in typo.evidence:
        source, _, log_odds = line.rpartition(" ")
        if source not in _TYPO_GAINS:
            sentences.append(_TYPO_SENTENCES.get(line, f"{line[:1].upper()}{line[1:]}."))
        elif abs(float(log_odds)) >= _NOTABLE_ODDS:
            sentences.append(_TYPO_GAINS[source][log_odds.startswith("+")])
    return " ".join(sentences)


def kind_name(kind: str) -> str:
    return _KIND_NAMES.get(kind, kind)


def _what_decided(decision: Decision) -> str:
    strongest = sorted(decision.log_odds.items(), key=lambda term: -abs(term[1]))
    sentences = []
    for opening, sign in (("For a word, strongest first", 1), ("Against it", -1)):
        names = [
            _HEADINGS[name].lower() for name, odds in strongest if sign * odds >= _NOTABLE_ODDS
        ]
        if names:
            sentences.append(f"{opening}: {'; '.join(names)}.")
    return " ".join(sentences) or "No evidence is strong."


def _say(scale: _Scale, number: float) -> str:
    bounds, phrases = scale
    return phrases[bisect(bounds, number)]
