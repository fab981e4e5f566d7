"""Reads sheets of travel times and distances."""
