"""BERT, fine-tuned to segment, tag and find entities at once. It needs the `teacher` extra."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from transformers import AutoModel, AutoTokenizer

from spacy_uwd.core.storage import replacing
from spacy_uwd.stages.segmentation.constants import LABELS
from spacy_uwd.text.characters import fold
from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.data.word_lists import WordList
from spacy_uwd.training.folds import progress
from spacy_uwd.training.teacher.encoding import (
    ENTITY_STATES,
    FEATURES_PER_LIST,
    NO_LABEL,
    TAGS,
    decode,
    list_features,
    targets,
)

PRETRAINED = "google-bert/bert-base-chinese"
# The top layers cost time and add little to these tasks. The bottom ones are left as they are.
_LAYERS = 8
_FROZEN_LAYERS = 2
_EPOCHS = 2
_TRAINING_BATCH = 600
_LABELLING_BATCH = 2000
_ENCODER_RATE = 1e-4
_HEAD_RATE = 1e-3
_WARM_UP = 0.06
# The weight of a tag that the perceptron gave, relative to a corpus's own tag.
_GUESSED_TAG_WEIGHT = 0.15
_MAX_CHARACTERS = 510
_OUTPUTS = [LABELS, len(TAGS), ENTITY_STATES]


class Teacher:
    def __init__(self, lists: Sequence[WordList]) -> None:
        torch.manual_seed(0)
        self._lists = lists
        self._vocabulary = AutoTokenizer.from_pretrained(PRETRAINED).get_vocab()
        self._encoder = AutoModel.from_pretrained(
            PRETRAINED,
            num_hidden_layers=_LAYERS,
            add_pooling_layer=False,
            # Two epochs do not overfit, and dropout is slow on a CPU.
            attention_probs_dropout_prob=0.0,
            hidden_dropout_prob=0.0,
        )
        width = self._encoder.config.hidden_size
        inputs = width + FEATURES_PER_LIST * len(lists)
        self._head = torch.nn.Sequential(
            torch.nn.Linear(inputs, width // 2),
            torch.nn.GELU(),
            torch.nn.Linear(width // 2, sum(_OUTPUTS)),
        )
        self._modules = torch.nn.ModuleList([self._encoder, self._head])

    def save(self, path: Path) -> None:
        with replacing(path) as temporary:
            torch.save(self._modules.state_dict(), temporary)

    def load(self, path: Path) -> None:
        self._modules.load_state_dict(torch.load(path, weights_only=True))

    def fit(self, sentences: Sequence[Annotated]) -> None:
        usable = [each for each in sentences if len(each.text) <= _MAX_CHARACTERS]
        order, texts = random.Random(0), [each.text for each in usable]
        steps = []
        for _ in range(_EPOCHS):
            batches = list(
                _batches(texts, order.sample(range(len(texts)), len(texts)), _TRAINING_BATCH)
            )
            steps += order.sample(batches, len(batches))
        self._encoder.embeddings.requires_grad_(False)
        self._encoder.encoder.layer[:_FROZEN_LAYERS].requires_grad_(False)
        groups = [
            {"params": [p for p in module.parameters() if p.requires_grad], "lr": rate}
            for module, rate in ((self._encoder, _ENCODER_RATE), (self._head, _HEAD_RATE))
        ]
        optimizer = torch.optim.AdamW(groups, fused=True)
        schedule = torch.optim.lr_scheduler.LambdaLR(
            optimizer, lambda step: min((step + 1) / (_WARM_UP * len(steps)), 1 - step / len(steps))
        )
        self._modules.train()
        for batch in progress(steps, "teacher"):
            self._loss([usable[number] for number in batch]).backward()
            optimizer.step()
            schedule.step()
            optimizer.zero_grad()

    def label(self, lines: Sequence[str]) -> list[Annotated]:
        texts = ["".join(line.split()) for line in lines]
        labelled = {}
        self._modules.eval()
        for batch in progress(list(_batches(texts, range(len(texts)), _LABELLING_BATCH)), "labels"):
            with torch.inference_mode():
                outputs = self._scores([texts[number] for number in batch])
            scores = [output.log_softmax(-1).numpy() for output in outputs]
            for row, number in enumerate(batch):
                own = (each[row, : len(texts[number])] for each in scores)
                labelled[number] = decode(lines[number], *own)
        return [labelled[number] for number in range(len(lines))]

    def _loss(self, sentences: list[Annotated]) -> Any:
        true = _padded([targets(each) for each in sentences], NO_LABEL)
        positions, tags, entities = (
            torch.nn.functional.cross_entropy(scores.mT, true[:, :, task], reduction="none")
            for task, scores in enumerate(self._scores([each.text for each in sentences]))
        )
        trust = torch.tensor([1 if s.has_gold_tags else _GUESSED_TAG_WEIGHT for s in sentences])
        return (positions + trust[:, None] * tags + entities).sum() / _TRAINING_BATCH

    def _scores(self, texts: list[str]) -> Any:
        """Return the scores of positions, tags and entity states, for each character."""
        folded, unknown = [fold(text) for text in texts], self._vocabulary["[UNK]"]
        rows = [[self._vocabulary.get(c, unknown) for c in ("[CLS]", *t, "[SEP]")] for t in folded]
        ids = _padded([np.array(row) for row in rows], 0)
        listed = _padded([list_features(text, self._lists) for text in folded], 0)
        with torch.autocast("cpu", torch.bfloat16):
            hidden = self._encoder(input_ids=ids, attention_mask=ids > 0).last_hidden_state
            scores = self._head(torch.cat([hidden[:, 1:-1], listed], -1))
        return scores.float().split(_OUTPUTS, -1)


def _padded(rows: list[Any], padding: int) -> Any:
    tensors = [torch.from_numpy(row) for row in rows]
    return torch.nn.utils.rnn.pad_sequence(tensors, batch_first=True, padding_value=padding)


def _batches(texts: list[str], numbers: Sequence[int], characters: int) -> Iterator[list[int]]:
    """Group texts of similar lengths, so that little of a batch is padding."""
    batch: list[int] = []
    for number in sorted(numbers, key=lambda number: len(texts[number])):
        batch.append(number)
        if len(batch) * len(texts[number]) >= characters:
            yield batch
            batch = []
    if batch:
        yield batch
