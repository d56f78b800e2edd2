"""The two passes over a corpus, and the statistics that they give."""
