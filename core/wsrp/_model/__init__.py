"""What a day and a plan are, and what makes them valid."""
