"""What a plugin can offer, and how plugins are found."""
