"""Compiling kernels with numba, lazily and with a safe cache."""
