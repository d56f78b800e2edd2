"""One text's results: its final words, and the data that a Doc keeps."""
