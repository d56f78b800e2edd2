"""The score of a corpus's candidates, and the filters that follow it."""
