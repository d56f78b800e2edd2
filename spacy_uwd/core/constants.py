"""The layouts of the containers' records."""

from enum import IntEnum


class MapField(IntEnum):
    """A slot of an `IntMap`."""

    # One more than the key, so that zero marks a free slot.
    KEY = 0
    VALUE = 1


class Occurrence(IntEnum):
    """A record of `StringSet.scan`."""

    STRING = 0
    START = 1
    END = 2


MAP_WIDTH = len(MapField)
OCCURRENCE_WIDTH = len(Occurrence)
HASH_BITS = 62
