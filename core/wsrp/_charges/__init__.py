"""What each shape charges a plan, stated once, in plain NumPy so that nothing has to compile.

A term gives a public shape. `checking` turns that into a `Charge`, which knows its own rule: scores
and explanations both ask it. `_cost/` sums the same tables for the compiled evaluators.
"""
