"""Cutting text into known words, atoms and single characters."""
