"""Reads a rota back as a plan, with what it remembers and what was typed into it."""
