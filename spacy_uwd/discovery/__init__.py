"""Mining a corpus for dictionary entries."""
