"""Finds where addresses and postcodes lie."""
