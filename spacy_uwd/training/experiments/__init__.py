"""The papers' experiments, repeated on held-out text."""
