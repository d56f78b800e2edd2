"""Read users' files: documents, dictionaries and corpora, in any supported encoding."""
