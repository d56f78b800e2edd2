"""What users bring: encodings, tables, documents, dictionaries and corpora."""
