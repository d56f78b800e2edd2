"""The network in PyTorch, for training. neural/graph.py builds the same one for ONNX Runtime."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import torch
from safetensors.torch import load_file
from torch.nn import functional

from spacy_uwd.neural.architecture import (
    ADAPTED,
    CONVOLUTION_WIDTH,
    FIRST_ADAPTED_LAYER,
    HEADS,
    LAYERS,
    NORM_EPSILON,
    OUTPUTS,
    WIDTH,
    layer_name,
)
from spacy_uwd.neural.base_model import WEIGHTS, base_file
from spacy_uwd.neural.inputs import LIST_FEATURES

Tensor = Any


class TrainableNetwork:
    """The base model stays frozen. `weights` has what is trained, under the stored names."""

    def __init__(self, rank: int, head_width: int) -> None:
        torch.manual_seed(0)
        self._base = load_file(base_file(WEIGHTS))
        inputs = WIDTH + LIST_FEATURES
        self.weights = {
            "lists": torch.zeros(WIDTH, LIST_FEATURES),
            "convolution.weight": _random(head_width, CONVOLUTION_WIDTH * inputs),
            "convolution.bias": torch.zeros(head_width),
            "scores.weight": _random(sum(OUTPUTS), head_width),
            "scores.bias": torch.zeros(sum(OUTPUTS)),
        }
        for layer in range(FIRST_ADAPTED_LAYER, LAYERS):
            for name in (f"{layer_name(layer)}.{part}" for part in ADAPTED):
                rows, columns = self._base[f"{name}.weight"].shape
                self.weights[f"{name}.down"] = _random(rank, columns)
                self.weights[f"{name}.up"] = torch.zeros(rows, rank)
        for each in self.weights.values():
            each.requires_grad_()

    def load(self, weights: Mapping[str, Any]) -> None:
        with torch.no_grad():
            for name, each in self.weights.items():
                each.copy_(torch.as_tensor(weights[name]))

    def scores(self, ids: Tensor, positions: Tensor, lists: Tensor) -> Tensor:
        """Each row holds several sentences. A sentence starts where its position is 0."""
        sentences = (positions == 0).cumsum(1)
        mask = (sentences[:, :, None] == sentences[:, None, :])[:, None]
        embedded = (
            self._base["bert.embeddings.word_embeddings.weight"][ids]
            + self._base["bert.embeddings.position_embeddings.weight"][positions]
            + self._base["bert.embeddings.token_type_embeddings.weight"][0]
        )
        hidden = self._norm(embedded, "bert.embeddings")
        for layer in range(LAYERS):
            if layer == FIRST_ADAPTED_LAYER:
                hidden = hidden + functional.linear(lists, self.weights["lists"])
            hidden = self._layer(hidden, mask, layer_name(layer))
        reach, length = CONVOLUTION_WIDTH // 2, ids.shape[1]
        padded = functional.pad(torch.cat([hidden, lists], -1), (0, 0, reach, reach))
        windows = torch.cat([padded[:, at : at + length] for at in range(CONVOLUTION_WIDTH)], -1)
        return self._head(functional.gelu(self._head(windows, "convolution")), "scores")

    def _layer(self, hidden: Tensor, mask: Tensor, name: str) -> Tensor:
        query, key, value = (
            self._dense(hidden, f"{name}.attention.self.{part}")
            .unflatten(-1, (HEADS, -1))
            .transpose(1, 2)
            for part in ("query", "key", "value")
        )
        attended = functional.scaled_dot_product_attention(query, key, value, mask)
        attended = self._dense(
            attended.transpose(1, 2).flatten(2), f"{name}.attention.output.dense"
        )
        hidden = self._norm(hidden + attended, f"{name}.attention.output")
        inner = functional.gelu(self._dense(hidden, f"{name}.intermediate.dense"))
        return self._norm(hidden + self._dense(inner, f"{name}.output.dense"), f"{name}.output")

    def _dense(self, inputs: Tensor, name: str) -> Tensor:
        frozen = functional.linear(inputs, self._base[f"{name}.weight"], self._base[f"{name}.bias"])
        if f"{name}.up" not in self.weights:
            return frozen
        narrow = functional.linear(inputs, self.weights[f"{name}.down"])
        return frozen + functional.linear(narrow, self.weights[f"{name}.up"])

    def _head(self, inputs: Tensor, name: str) -> Tensor:
        weight, bias = self.weights[f"{name}.weight"], self.weights[f"{name}.bias"]
        return functional.linear(inputs, weight, bias)

    def _norm(self, inputs: Tensor, name: str) -> Tensor:
        gamma, beta = (self._base[f"{name}.LayerNorm.{part}"] for part in ("gamma", "beta"))
        return functional.layer_norm(inputs, (WIDTH,), gamma, beta, NORM_EPSILON)


def _random(rows: int, columns: int) -> Tensor:
    return (2 * torch.rand(rows, columns) - 1) / columns**0.5
