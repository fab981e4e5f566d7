"""The routes of the API. The page uses no others."""
