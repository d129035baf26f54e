"""A grid to trades, notices, obligations and submissions."""
