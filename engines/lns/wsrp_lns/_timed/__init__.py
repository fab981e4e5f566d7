"""The search for days with time windows or links."""
