"""Asks OSRM, embedded or as a server, for travel times and routes."""
