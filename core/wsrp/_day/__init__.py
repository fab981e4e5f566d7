"""What a fitness term is given, the facts of a day as arrays, and the shapes that it gives back."""
