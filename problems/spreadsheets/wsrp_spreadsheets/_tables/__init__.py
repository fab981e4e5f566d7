"""Finds a sheet, matches its headings to fields, and reports faults by their cell."""
