"""From an instance and its terms to tables, costs and scores."""
