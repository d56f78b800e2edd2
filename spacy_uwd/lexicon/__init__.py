"""Word stores: the trained lexicon, word lists and the user dictionary."""
