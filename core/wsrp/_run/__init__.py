"""One run of an engine: its set-up, budget, events and result."""
