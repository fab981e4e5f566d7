"""Reading a study: `wsrp study report` and `wsrp study export`."""
