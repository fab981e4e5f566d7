"""A rota's story: its sheets, its events and its plan, and what stands once they are replayed.

Start at `story.py`. Nothing here scores a plan; `_rota/` does that.
"""
