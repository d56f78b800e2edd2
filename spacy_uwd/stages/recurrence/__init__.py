"""What the mentions of a string say together, in one document or in a corpus."""
