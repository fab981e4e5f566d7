"""Turns the rows of the sheets into an instance."""
