"""The workflow's `teach` step: train the teacher, score it, and store its labels."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import digest
from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.data.assets import read_recipe
from spacy_uwd.training.data.recipe_corpus import segmented_sentences, word_lists_of
from spacy_uwd.training.teacher.labels import choose_sentences, labels_path, write_labels

RECIPE = "open"


def label_texts() -> None:
    try:
        from spacy_uwd.training.teacher.model import Teacher
    except ImportError as error:
        raise InputError(f'{error}; run pip install -e ".[train,teacher]"') from None

    plan, lists = read_recipe(RECIPE), word_lists_of(RECIPE)
    train, held_out = segmented_sentences(plan, lists)
    teacher = Teacher(lists)
    # Training is slow, so a teacher is kept for as long as its corpus stays the same.
    saved = Path("training", f"teacher-{digest(repr(train).encode())}.pt")
    if saved.is_file():
        teacher.load(saved)
    else:
        teacher.fit(train)
        saved.parent.mkdir(exist_ok=True)
        teacher.save(saved)
    guessed = teacher.label([sentence.text for sentence in held_out])
    for name, items in (
        ("words", _words),
        ("tagged words", _tagged_words),
        ("entities", _entities),
    ):
        print(f"held-out F of {name}: {100 * _f_score(held_out, guessed, items):.1f}", flush=True)
    for asset, characters in plan.teacher_texts:
        print(asset.name, flush=True)
        write_labels(labels_path(asset), teacher.label(choose_sentences(asset, characters)))


def _words(sentence: Annotated) -> set[object]:
    return set(pairwise(sentence.offsets()))


def _tagged_words(sentence: Annotated) -> set[object]:
    return set(zip(sentence.offsets(), sentence.words, strict=False))


def _entities(sentence: Annotated) -> set[object]:
    return set(sentence.entities or ())


def _f_score(
    true: Sequence[Annotated], found: Sequence[Annotated], items: Callable[[Annotated], set[object]]
) -> float:
    pairs = [(items(one), items(other)) for one, other in zip(true, found, strict=True)]
    return 2 * sum(len(a & b) for a, b in pairs) / max(sum(len(a) + len(b) for a, b in pairs), 1)
