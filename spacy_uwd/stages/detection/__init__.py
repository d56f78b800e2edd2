"""Improper characters, after Chen and Bai (1998)."""
