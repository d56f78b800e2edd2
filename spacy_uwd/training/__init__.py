"""Corpora, folds and the training of every stage."""
