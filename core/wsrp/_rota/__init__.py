"""The `Rota`: a story together with its score, and what is asked of two of them."""
