"""shortlist"""

from kbest_app import frame

frame.begin("Shortlist")
