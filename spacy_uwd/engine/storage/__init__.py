"""What a pipeline stores, and how it is read and saved."""
