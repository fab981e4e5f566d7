"""Compiling kernels with numba, lazily and with a safe cache.

`lazy` has the decorator, and `bound` and `ahead` are what an engine calls. They do not import
numba. `compiler` does. `cache`, `helpers` and `linking` make compiling quicker by means of numba's
private classes, and `compiler` does without them if those have changed.
"""
