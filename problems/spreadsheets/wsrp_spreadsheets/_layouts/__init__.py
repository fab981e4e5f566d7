"""The columns of the visits, clients and workers, and the names of the settings."""
