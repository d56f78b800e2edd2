"""The loaded parts, one text's analysis, and the order of the stages. It knows no spaCy."""
