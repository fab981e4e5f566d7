"""Writes the example workbooks."""
