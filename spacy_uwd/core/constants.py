"""The sizes of what the small additive models store."""

# Weights and amounts are stored as whole multiples of 2 ** -FRACTION_BITS.
FRACTION_BITS = 10
AMOUNT_BITS = 16
SLOT_BITS = 20
# What `mix` gives.
HASH_WIDTH = 62
# So many entries are gathered before their weights are read, so that the reads overlap.
ENTRY_BATCH = 256
