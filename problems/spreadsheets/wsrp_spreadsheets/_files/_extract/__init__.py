"""The program that `workbook` runs: a workbook on standard input, its cells on standard output.

It imports nothing of wsrp's, so that it starts in a few hundredths of a second.
"""
