"""Building the ONNX graph: the base model with the adapters merged in, and weights in int8."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from onnx import TensorProto, helper, numpy_helper

from spacy_uwd.core.native import Array
from spacy_uwd.neural.architecture import (
    CONVOLUTION_WIDTH,
    FIRST_ADAPTED_LAYER,
    HEADS,
    LAYERS,
    MAX_CHARACTERS,
    NORM_EPSILON,
    OUTPUTS,
    WIDTH,
    layer_name,
)
from spacy_uwd.neural.inputs import LIST_FEATURES

_OPSET, _IR_VERSION = 17, 8
_RUNTIME_DOMAIN = "com.microsoft"
# Without VNNI, a processor's sums of 8-bit products saturate. Weights of 7 bits prevent that.
_MAX_QUANTIZED = 63


def build_graph(
    base: Callable[[str], Array], adapters: Mapping[str, Array], metadata: dict[str, str]
) -> bytes:
    """The graph reads the `ids` and `lists` of one sentence, and gives each token's `scores`."""
    graph = _Graph(base, adapters)
    hidden = graph.embeddings()
    for layer in range(LAYERS):
        if layer == FIRST_ADAPTED_LAYER:
            hidden = graph.node("Add", hidden, graph.node("MatMul", "lists", adapters["lists"].T))
        hidden = graph.layer(hidden, layer_name(layer))
    graph.nodes.append(helper.make_node("Identity", [graph.head(hidden)], ["scores"]))
    inputs = [
        helper.make_tensor_value_info("ids", TensorProto.INT64, ["tokens"]),
        helper.make_tensor_value_info("lists", TensorProto.FLOAT, ["tokens", LIST_FEATURES]),
    ]
    scores = helper.make_tensor_value_info("scores", TensorProto.FLOAT, ["tokens", sum(OUTPUTS)])
    model = helper.make_model(
        helper.make_graph(graph.nodes, "spacy_uwd", inputs, [scores], graph.constants),
        opset_imports=[helper.make_opsetid("", _OPSET), helper.make_opsetid(_RUNTIME_DOMAIN, 1)],
        ir_version=_IR_VERSION,
    )
    helper.set_model_props(model, metadata)
    return bytes(model.SerializeToString())


class _Graph:
    """Each method adds nodes, and returns the name of their result."""

    def __init__(self, base: Callable[[str], Array], adapters: Mapping[str, Array]) -> None:
        self._base, self._adapters = base, adapters
        self.nodes: list[Any] = []
        self.constants: list[Any] = []

    def node(self, operator: str, *inputs: str | Array | list[int], **attributes: Any) -> str:
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        output = f"node{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def embeddings(self) -> str:
        words, positions, types = (
            self._base(f"bert.embeddings.{name}_embeddings.weight")
            for name in ("word", "position", "token_type")
        )
        rows = self.node("Gather", words.astype(np.float16), "ids")
        rows = self.node("Cast", rows, to=TensorProto.FLOAT)
        table = positions[: MAX_CHARACTERS + 2] + types[0]
        return self._norm(rows, self.node("Slice", table, [0], self._length()), "bert.embeddings")

    def layer(self, hidden: str, name: str) -> str:
        def by_head(part: str, order: list[int], factor: float = 1.0) -> str:
            projected = self._dense(hidden, f"{name}.attention.self.{part}", factor)
            heads = self.node("Reshape", projected, [0, HEADS, WIDTH // HEADS])
            return self.node("Transpose", heads, perm=order)

        query = by_head("query", [1, 0, 2], (WIDTH // HEADS) ** -0.5)
        shares = self.node("Softmax", self.node("MatMul", query, by_head("key", [1, 2, 0])))
        attended = self.node("MatMul", shares, by_head("value", [1, 0, 2]))
        attended = self.node(
            "Reshape", self.node("Transpose", attended, perm=[1, 0, 2]), [0, WIDTH]
        )
        attended = self._dense(attended, f"{name}.attention.output.dense")
        hidden = self._norm(hidden, attended, f"{name}.attention.output")
        inner = self._gelu(self._dense(hidden, f"{name}.intermediate.dense"))
        return self._norm(hidden, self._dense(inner, f"{name}.output.dense"), f"{name}.output")

    def head(self, hidden: str) -> str:
        reach, length = CONVOLUTION_WIDTH // 2, self._length()
        padded = self.node(
            "Pad", self.node("Concat", hidden, "lists", axis=1), [reach, 0, reach, 0]
        )
        shifted = (
            self.node("Slice", padded, [at], self.node("Add", length, [at]))
            for at in range(CONVOLUTION_WIDTH)
        )
        windows = self.node("Concat", *shifted, axis=1)
        return self._float_dense(self._gelu(self._float_dense(windows, "convolution")), "scores")

    def _dense(self, inputs: str, name: str, factor: float = 1.0) -> str:
        weight, bias = self._base(f"{name}.weight"), self._base(f"{name}.bias") * factor
        if f"{name}.up" in self._adapters:
            # In float64, so that every linear algebra library rounds to the same integers.
            weight = (
                weight + self._adapters[f"{name}.up"].astype("d") @ self._adapters[f"{name}.down"]
            )
        scales = np.abs(weight).max(axis=1) / _MAX_QUANTIZED
        quantized = np.rint(weight.T / scales).astype(np.int8)
        scales, zeros = (scales * factor).astype(np.float32), np.zeros(len(scales), np.int8)
        operands = quantized, scales, zeros, bias
        return self.node("DynamicQuantizeMatMul", inputs, *operands, domain=_RUNTIME_DOMAIN)

    def _float_dense(self, inputs: str, name: str) -> str:
        product = self.node("MatMul", inputs, self._adapters[f"{name}.weight"].T)
        return self.node("Add", product, self._adapters[f"{name}.bias"])

    def _norm(self, first: str, second: str, name: str) -> str:
        gamma, beta = (self._base(f"{name}.LayerNorm.{part}") for part in ("gamma", "beta"))
        total = self.node("Add", first, second)
        return self.node("LayerNormalization", total, gamma, beta, epsilon=NORM_EPSILON)

    def _gelu(self, inputs: str) -> str:
        return self.node("Gelu", inputs, domain=_RUNTIME_DOMAIN)

    def _length(self) -> str:
        return self.node("Shape", "ids")

    def _constant(self, values: Array | list[int]) -> str:
        table = np.array(values, np.int64) if isinstance(values, list) else values
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(table, name))
        return name
