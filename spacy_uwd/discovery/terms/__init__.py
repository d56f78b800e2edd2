"""The terms of a corpus, and the keywords of a text."""
