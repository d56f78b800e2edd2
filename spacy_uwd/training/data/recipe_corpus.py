"""Read the annotated sentences of a recipe that converts its corpora, as `open` does."""

from __future__ import annotations

from collections.abc import Collection

import spacy

from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.data.assets import Recipe
from spacy_uwd.training.data.extras import read_candidates
from spacy_uwd.training.data.open_corpus import OpenSources, build_corpus
from spacy_uwd.training.data.phrases import split_phrases
from spacy_uwd.training.data.standard import CANDIDATES_FILE, WordStandard
from spacy_uwd.training.data.word_lists import WordList, read_word_list
from spacy_uwd.training.teacher.labels import choose_sentences, labels_path, read_labels


def word_lists_of(recipe: str, only: Collection[str] = ()) -> list[WordList]:
    config = spacy.util.load_config(f"configs/{recipe}.cfg", interpolate=True)
    named = config["initialize"]["before_init"].get("word_lists", {})
    return [
        read_word_list(name, **options)
        for name, options in named.items()
        if name in (only or named)
    ]


def segmented_sentences(
    plan: Recipe, lists: list[WordList]
) -> tuple[list[Annotated], list[Annotated]]:
    """Return the sentences that people segmented: those to train on, and the held-out ones."""
    sources = OpenSources(
        entities=[asset.text_path for asset in plan.corpora],
        tags=[asset.text_path for asset in plan.tags],
        treebanks=[asset.text_path for asset in plan.treebanks],
        untagged=[line for a in plan.untagged for f in a.member_texts() for line in f.splitlines()],
    )
    return build_corpus(sources, lists, WordStandard(), plan.held_out)


def teacher_sentences(plan: Recipe) -> list[Annotated]:
    """Return the teacher's sentences from the texts that were fetched, with our corrections."""
    fetched = [(asset, size) for asset, size in plan.teacher_texts if asset.path.is_file()]
    if not fetched:
        return []
    standard = WordStandard()
    corrected = [
        standard.correct(each)
        for asset, size in fetched
        for each in read_labels(labels_path(asset), *choose_sentences(asset, size))
    ]
    return split_phrases(corrected, dict(read_candidates(str(CANDIDATES_FILE))))
