"""The `wsrp` command."""
