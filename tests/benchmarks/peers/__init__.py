"""Other libraries on the same problem.

Each module's `solve(problem, seconds, seed)` returns a worker for each slot, the slots' starts
(None if they are fixed), and its figures.
"""
