"""Train the adapters and the head in float32. It needs the `teacher` extra."""

from __future__ import annotations

import random
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch

from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import digest, replacing
from spacy_uwd.neural import architecture
from spacy_uwd.neural.architecture import MAX_CHARACTERS, OUTPUTS
from spacy_uwd.neural.base_model import CHECKSUMS
from spacy_uwd.training.folds import progress
from spacy_uwd.training.teacher.encoding import NO_LABEL, Example, packed_rows
from spacy_uwd.training.teacher.model import TrainableNetwork


@dataclass(frozen=True)
class NetworkSettings:
    rank: int = 32
    head_width: int = 256
    rows_per_batch: int = 4
    learning_rate: float = 0.0012
    warm_up_share: float = 0.05
    weight_decay: float = 0.01
    max_gradient_norm: float = 1.0
    # The share of rows that are read without the word lists, as a word that they lack is.
    list_dropout: float = 0.15
    label_smoothing: float = 0.002


def fit(
    examples: Sequence[Example],
    settings: NetworkSettings,
    folder: Path,
    checkpoint_seconds: float = 120,
) -> dict[str, Array]:
    """Read the examples once, in their order. A checkpoint in `folder` is resumed."""
    rows = packed_rows(examples, MAX_CHARACTERS + 2)
    size = settings.rows_per_batch
    batches = [rows[at : at + size] for at in range(0, len(rows), size)]
    network = TrainableNetwork(settings.rank, settings.head_width)
    parameters = list(network.weights.values())
    optimizer = torch.optim.AdamW(parameters, weight_decay=settings.weight_decay, fused=True)
    path, done = folder / f"network-{cache_key(examples, settings)}.pt", 0
    if path.is_file():
        done, weights, optimizer_state = torch.load(path, weights_only=True)
        network.load(weights)
        optimizer.load_state_dict(optimizer_state)
    folder.mkdir(exist_ok=True)
    saved_at, warm_up = time.monotonic(), settings.warm_up_share * len(batches)
    for step in progress(range(done, len(batches)), "network"):
        share = min((step + 1) / warm_up, 1 - step / len(batches))
        optimizer.param_groups[0]["lr"] = share * settings.learning_rate
        _loss(network, batches[step], settings, random.Random(step)).backward()
        torch.nn.utils.clip_grad_norm_(parameters, settings.max_gradient_norm)
        optimizer.step()
        optimizer.zero_grad()
        if time.monotonic() - saved_at > checkpoint_seconds or step + 1 == len(batches):
            with replacing(path) as temporary:
                torch.save((step + 1, network.weights, optimizer.state_dict()), temporary)
            saved_at = time.monotonic()
    return {name: each.detach().numpy() for name, each in network.weights.items()}


def cache_key(examples: Sequence[Example], settings: NetworkSettings) -> str:
    """Cover all that the result depends on: settings, shape, base model, inputs and targets."""
    shape = {name: value for name, value in vars(architecture).items() if name.isupper()}
    arrays = (each.tobytes() for example in examples for each in example)
    return digest(repr((settings, shape, CHECKSUMS)).encode(), *arrays)


def _loss(
    network: TrainableNetwork, rows: list[Example], settings: NetworkSettings, rng: random.Random
) -> Any:
    batch = Example(*(torch.from_numpy(np.stack(column)) for column in zip(*rows, strict=True)))
    kept = torch.tensor([rng.random() >= settings.list_dropout for _ in rows])
    scores = network.scores(batch.ids, batch.positions, batch.lists * kept[:, None, None])
    losses = [
        torch.nn.functional.cross_entropy(
            each.mT,
            batch.targets[:, :, task],
            ignore_index=NO_LABEL,
            reduction="none",
            label_smoothing=settings.label_smoothing,
        )
        for task, each in enumerate(scores.split(OUTPUTS, -1))
    ]
    return (torch.stack(losses, -1) * batch.weights).sum(-1).mean()
