"""rules"""

from kbest_app import frame

frame.begin("Rules")
