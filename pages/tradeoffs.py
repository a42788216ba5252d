"""tradeoffs"""

from kbest_app import frame

frame.begin("Tradeoffs")
