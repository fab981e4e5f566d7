"""The parameters with which a user adjusts either search."""

from typing import NamedTuple


class Settings(NamedTuple):
    """The heats are factors on the temperatures that suit the day. A size of 0 suits the day."""

    start_heat: float = 1.0
    end_heat: float = 1.0
    routes: int = 0
    length: int = 0
