"""Building the proofreader's model from openly licensed text, word lists and real typos."""
