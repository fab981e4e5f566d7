"""The numbers in a ramp of a `Routing`. It charges above AT if SIDE is 1, and below it if -1."""

SIDE, AT, STEP, PER_MINUTE, MEASURE = range(5)

LARGEST, STD, DEVIATION = range(3)
"""What a spread is `by`."""
