"""The spacy-uwd command."""
