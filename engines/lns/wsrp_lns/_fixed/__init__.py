"""Routes on a day of fixed times, where the order of any set of slots is given."""
