"""The stored models, the Analyzer that runs them, and one text's results. It needs no spaCy."""
