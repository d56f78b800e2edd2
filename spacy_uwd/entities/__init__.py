"""People, places and organizations among a text's final words. It knows no spaCy."""
