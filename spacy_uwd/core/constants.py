"""The layouts of the containers' records, and of the linear models' entries."""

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
OPENING_ROWS = 32
# A larger set of strings does not fit in the cache, so a scan prefetches its slots.
CACHED_STRINGS = 4096
SCAN_LOOKAHEAD = 12
FILTER_SLOTS = 1 << 16

# Weights and amounts are stored as whole multiples of 2 ** -FRACTION_BITS.
FRACTION_BITS = 10
AMOUNT_BITS = 16
SLOT_BITS = 20
# This many entries are gathered before their weights are read, so that the reads overlap.
ENTRY_BATCH = 128
