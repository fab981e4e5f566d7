"""One plan, looked at closely: its rounds, its charges term by term, and what has changed."""
