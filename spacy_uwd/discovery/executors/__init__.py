"""Running the passes over a corpus in local processes or on a Dask cluster."""
