"""The defaults of `discover`, `confirm` and `adapt`, in Python and on the command line."""

MIN_COUNT = 3
JOBS = 1
MEMORY_MEGABYTES = 2048
# Confidence is calibrated, so the F-score peaks at a threshold of about half that score.
THRESHOLD = 0.45
STRICT_THRESHOLD = 0.95
# This is higher because no one reviews learned words, and a wrong one affects every mention.
ADAPT_THRESHOLD = 0.75
# A noun or a name with this count is one of the corpus's main words, and needs only THRESHOLD.
MAIN_WORD_COUNT = 20
