"""Detection of improper characters (pieces of unknown words), after Chen and Bai (1998)."""
