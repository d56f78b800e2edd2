"""The defaults of `discover`, `confirm` and `adapt`, in Python and on the command line."""

MIN_COUNT = 3
JOBS = 1
MEMORY_MEGABYTES = 2048
# Training counts a listed phrase as twice as costly as a missed word, so confidences lean low.
THRESHOLD = 0.45
STRICT_THRESHOLD = 0.95
# This is higher because no one reviews learned words, and a wrong one affects every mention.
ADAPT_THRESHOLD = 0.75
# A noun or a name with this count is one of the corpus's main words, and needs only THRESHOLD.
MAIN_WORD_COUNT = 20
