"""What results.json holds, as types. `buckets` fills them and `reports` reads them, so mypy checks every key.

This package uses the standard library alone.
"""
