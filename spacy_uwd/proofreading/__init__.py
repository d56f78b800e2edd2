"""Finding typos and their corrections. This package does not import spaCy."""
