"""How much the server takes on, and how it says no. docs/serve.md states these limits."""

MOST_UPLOAD_BYTES = 20_000_000
MOST_JSON_BYTES = 100_000
MOST_FILES = 12
MOST_UPLOADS_AT_ONCE = 2
MOST_WAITING_SEARCHES = 3
MOST_SEARCH_SECONDS = 3600
MOST_ENDED_SEARCHES = 20


class Refusal(Exception):
    """A request that is not carried out, with the HTTP status that says why."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status
