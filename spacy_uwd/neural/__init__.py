"""The network of the accurate mode: fetching, converting and running it."""
