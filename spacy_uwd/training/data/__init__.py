"""Fetching the training data, and converting it to samples."""
