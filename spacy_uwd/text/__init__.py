"""Characters, atoms and the files that users bring."""
