"""Part-of-speech tags for tokens and for proposed words."""
