"""Folding, atoms, numbers and sentences."""
