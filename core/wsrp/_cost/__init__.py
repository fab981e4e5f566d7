"""Weighs the terms, sums them into tables, and evaluates batches of plans at compiled speed."""
