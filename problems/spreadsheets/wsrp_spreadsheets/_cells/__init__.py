"""Reads one cell as a name, a number, a time, a date or a list."""
