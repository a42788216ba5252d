"""The parts of the Explore page. Other pages use these two."""

from kbest_app.explore.controls import shares_control
from kbest_app.explore.table import opener

__all__ = ["opener", "shares_control"]
