"""What the tests share: small days, brute force, the command line and the public data."""

from support.commands import cli, run_wsrp
from support.data import data_folder
from support.days import all_plans, day, day_data, random_day, with_rules

__all__ = [
    "all_plans",
    "cli",
    "data_folder",
    "day",
    "day_data",
    "random_day",
    "run_wsrp",
    "with_rules",
]
