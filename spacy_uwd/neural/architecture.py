"""The network's shape, which training and conversion share.

It is the lower layers of BERT with low-rank adapters (LoRA), and a convolution that reads the last
layer and the word lists. For each character it scores a position, a tag and an entity state.
"""

from __future__ import annotations

from spacy_uwd.entities.constants import ENTITY_LABELS
from spacy_uwd.stages.segmentation.constants import LABELS

LAYERS = 8
HEADS = 12
WIDTH = 768
NORM_EPSILON = 1e-12
# The layers below this one have no adapters, and the word lists join its input.
FIRST_ADAPTED_LAYER = 1
ADAPTED = (
    "attention.self.query",
    "attention.self.value",
    "attention.output.dense",
    "intermediate.dense",
    "output.dense",
)
CONVOLUTION_WIDTH = 3
# The most characters that the network reads at once.
MAX_CHARACTERS = 126

TAGS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)
# Outside, and then the first and the later characters of each kind of entity.
ENTITY_STATES = 1 + 2 * len(ENTITY_LABELS)
OUTPUTS = (LABELS, len(TAGS), ENTITY_STATES)


def layer_name(layer: int) -> str:
    """Return the prefix of a layer's weights in the base model's file."""
    return f"bert.encoder.layer.{layer}"
