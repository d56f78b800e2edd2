"""Reading segmented corpora."""
