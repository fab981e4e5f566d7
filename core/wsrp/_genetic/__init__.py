"""What the genetic algorithms and their operators share."""
