"""The readers of the input formats. `formats.py` has the table that lists them."""
