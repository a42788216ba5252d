"""The k cheapest awards of a tender. The names here are the whole public API."""

from kbest_core.model.auction import Auction
from kbest_core.model.award import Award
from kbest_core.model.errors import (
    InfeasibleError,
    InputError,
    KBestError,
    LimitError,
    TimeLimitError,
)
from kbest_core.model.ranking import Ranking
from kbest_core.model.scenario import Scenario, read_scenario
from kbest_core.model.state_rule import StateRule
from kbest_core.reading import read_bids
from kbest_core.search.solve import solve

__all__ = [
    "Auction",
    "Award",
    "InfeasibleError",
    "InputError",
    "KBestError",
    "LimitError",
    "Ranking",
    "Scenario",
    "StateRule",
    "TimeLimitError",
    "read_bids",
    "read_scenario",
    "solve",
]
