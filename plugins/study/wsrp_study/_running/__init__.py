"""Making runs: `wsrp study run` and `wsrp study race`."""
