"""Typos and their corrections. It knows no spaCy."""
