"""menu"""

from kbest_app import frame

frame.begin("Menu")
