"""A cell to a date, time, number or word."""
