"""Turns the bytes of a CSV file or a workbook into sheets of cells."""
