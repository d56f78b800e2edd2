"""Data augmentation: synthetic sentences with names and terms that the corpus lacks."""
