"""Statistics over all the mentions of a string, in one document or in a corpus."""
