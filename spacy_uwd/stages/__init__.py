"""The stages that find unknown words, in the order in which they run."""
