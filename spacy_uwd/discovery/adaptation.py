"""`adapt`: a copy of a pipeline that has learned the words of a corpus."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

import spacy_uwd
from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery import defaults
from spacy_uwd.discovery.confirmation import Confirmer
from spacy_uwd.discovery.mining import discover
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.hosts import Host, bundle_of, owner_of, owners_of, require_host
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.soft_words import Learned, SoftWords
from spacy_uwd.text.characters import fold

_Host = TypeVar("_Host", bound=Host)
# A string is taken for a phrase if the pipeline and grammar agents both give it less than this.
_MAX_FOR_PHRASE = 0.25


def adapt(
    texts: Iterable[str],
    nlp: _Host | None = None,
    *,
    min_count: int = defaults.MIN_COUNT,
    threshold: float | None = None,
    accepted_only: bool = False,
    jobs: int = defaults.JOBS,
    scheduler: str | None = None,
    memory_limit: int = defaults.MEMORY_MEGABYTES,
    work_dir: str | Path | None = None,
    progress: bool = False,
) -> _Host:
    """Return a copy of `nlp` that has learned the words of the texts. See docs/adapting.md."""
    if accepted_only:
        return with_accepted_words(nlp)
    adapted, _ = adapt_and_list(
        texts,
        nlp,
        threshold,
        min_count=min_count,
        jobs=jobs,
        scheduler=scheduler,
        memory_limit=memory_limit,
        work_dir=work_dir,
        progress=progress,
    )
    return adapted


def adapt_and_list(
    texts: Iterable[str], nlp: _Host | None, threshold: float | None, **options: Any
) -> tuple[_Host, list[Entry]]:
    """Return the adapted pipeline, and the entries that it learned from these texts."""
    adapted = cast(_Host, spacy_uwd.load()) if nlp is None else _copy(nlp)
    # The copy builds its models on first use, so it takes little memory while the original reads.
    reader = adapted if nlp is None or owner_of(nlp).base.user.soft_words.learned else nlp
    # Words learned earlier are removed during mining, or each would count as evidence for itself.
    earlier = _set_aside(owner_of(reader).base.user.soft_words)
    entries = discover(
        texts,
        reader,
        # Words of the lexicon are learned too, since the model cuts some that this corpus favours.
        known=(),
        threshold=defaults.THRESHOLD if threshold is None else threshold,
        **options,
    )
    if threshold is None:
        confirmer = Confirmer(owner_of(reader).base.lexicon)
        entries = [entry for entry in entries if _is_sure_enough(entry, confirmer)]
    found = [(fold(entry.text), _learned(entry)) for entry in entries]
    for owner in owners_of(adapted):
        # Only the component in charge of unknown words had its earlier words removed.
        restored = earlier.items() if owner is owner_of(adapted) else ()
        for word, learned in (*restored, *found):
            owner.base.user.learn(word, learned)
    return adapted, entries


def with_accepted_words(nlp: _Host | None) -> _Host:
    """Return a copy that learns nothing more. A user's words need no evidence from a corpus."""
    adapted = None if nlp is None else _copy(nlp)
    if adapted is None or not accepted_words(adapted):
        raise InputError(
            "only accepted words are to be learned, but the pipeline has none; pass a file of them "
            "with --dictionary or --suggest, or in Python call load_dictionary first"
        )
    return adapted


def accepted_words(nlp: Host) -> set[str]:
    """Return the folded words that the user has added or suggested."""
    user = owner_of(nlp).base.user
    return user.tags.keys() | user.soft_words.suggested.keys()


def mended_words(entries: list[Entry], original: Host, adapted: Host) -> list[Entry]:
    """Return the known words that were cut in one of their examples, and are now whole there."""
    before, after = (Analyzer(bundle_of(nlp)) for nlp in (original, adapted))

    def is_mended(word: str, example: str) -> bool:
        return word not in before.cut(example) and word in after.cut(example)

    known = before.lexicon
    mended = (
        e for e in entries if e.text in known and any(is_mended(e.text, x) for x in e.examples)
    )
    return sorted(mended, key=lambda entry: (-entry.count, entry.text))


def _is_sure_enough(entry: Entry, confirmer: Confirmer) -> bool:
    """No one reviews a learned word, so it must be likely. But a main word is worth some risk."""
    verdicts = {verdict.agent: verdict.confidence for verdict in entry.evidence}
    # Such a string, like 一个, is frequent everywhere, and the word standard splits it.
    if max(verdicts.get(agent, 1.0) for agent in ("pipeline", "grammar")) < _MAX_FOR_PHRASE:
        return False
    tagset, word = confirmer.lexicon.tagset, fold(entry.text)
    is_noun = tagset.roles[tagset.ids[entry.tag]] & Role.NOUN
    if is_noun and entry.count >= defaults.MAIN_WORD_COUNT:
        return True
    # A known word like 才能 or 所述 is often two words, so its context must decide.
    is_known = confirmer.lexicon.costs[confirmer.lexicon.entry(word)]
    has_stop_word = word[0] in confirmer.stop_first or word[-1] in confirmer.stop_last
    if is_known and has_stop_word and not is_noun:
        return False
    return entry.confidence >= defaults.ADAPT_THRESHOLD


def _copy(nlp: _Host) -> _Host:
    # These raise an error that names any missing stage, before work starts.
    require_host(nlp)
    bundle_of(nlp)
    try:
        return copy.deepcopy(nlp)
    # Another component may hold anything, and fail in any way.
    except Exception as error:
        raise InputError(
            f"the pipeline cannot be copied ({error}); "
            "adapt it without the component that holds this, and then add that again"
        ) from error


def _set_aside(soft_words: SoftWords) -> dict[str, Learned]:
    earlier = dict(soft_words.learned)
    soft_words.learned.clear()
    return earlier


def _learned(entry: Entry) -> Learned:
    counts = int(entry.count), int(entry.document_count)
    confidence, keyness = float(entry.confidence), float(entry.keyness)
    return Learned(entry.text, *counts, confidence, entry.kind, entry.tag, keyness)
